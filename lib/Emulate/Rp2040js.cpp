//===- Rp2040js.cpp - Running an RP2040's image in rp2040js ---------------===//
//
// The emulator is a package for Node, and tools/biplanc-rp2040js drives it.
// That script has the chip, and leaves the console and the bench to this side.
// Its heading lists the messages.
//
//===----------------------------------------------------------------------===//

#include "Basic/Installation.h"
#include "Emulate/BenchServer.h"
#include "Emulate/EEPROMFile.h"
#include "Emulate/Ending.h"
#include "Emulate/Firmware.h"
#include "Emulate/Runners.h"
#include "Process/Channel.h"
#include "Process/ChildProcess.h"
#include "Process/Console.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/MemoryBuffer.h"
#include <thread>

using namespace llvm;

namespace biplanc {

namespace {
class PicoRun {
public:
  PicoRun(const Board &Target, const Firmware &Image, const RunRequest &Request,
          bench::Bench &Wired)
      : Target(Target), Image(Image), Request(Request), Wired(Wired),
        Line(Request.ReportCycles) {}

  Expected<ExitStatus> run();

private:
  json::Value describeRun() const;
  std::string answer(char Kind, ArrayRef<uint64_t> Numbers);
  Expected<ExitStatus> finish(ArrayRef<uint64_t> Numbers, StringRef Cause);

  const Board &Target;
  const Firmware &Image;
  const RunRequest &Request;
  bench::Bench &Wired;
  Console Line;
  std::chrono::steady_clock::time_point Start;
};
} // namespace

static std::string pagesPath(const RunRequest &Request) {
  return Request.ScratchFolder + "/pages";
}

json::Value PicoRun::describeRun() const {
  json::Value Pages = nullptr;
  if (std::optional<EEPROMFile> File = EEPROMFile::of(Target, Image, Request))
    Pages = json::Object{{"file", toHex(pagesPath(Request))},
                         {"offset", File->Pages.Start - Target.FlashStart},
                         {"bytes", File->Pages.bytes()}};
  json::Object Marks;
  for (auto [Address, Kind] : Image.marks())
    Marks[std::to_string(Address)] = to_underlying(Kind);
  return json::Object{
      {"flash", toHex(Image.flash())},      {"pages", std::move(Pages)},
      {"clockHz", Target.ClockHz},          {"marks", std::move(Marks)},
      {"timeLimitMs", Request.TimeLimitMs}, {"isTerminal", Line.isTerminal()}};
}

std::string PicoRun::answer(char Kind, ArrayRef<uint64_t> Numbers) {
  if (Kind == 'B') {
    Line.flush();
    if (Line.isTerminal())
      std::this_thread::sleep_until(Start +
                                    std::chrono::nanoseconds(Numbers[0]));
  } else if (Kind == 'W' && !Line.isTerminal()) {
    Line.awaitInput();
  } else if (Kind == 'R') {
    if (std::optional<uint8_t> Byte = Line.read())
      return std::to_string(*Byte);
  }
  if (Line.isAbandoned())
    return "abandoned";
  return Line.inputHasEnded() ? "ended" : "";
}

Expected<ExitStatus> PicoRun::finish(ArrayRef<uint64_t> Numbers,
                                     StringRef Cause) {
  enum : uint8_t { How, Cycles, Address, LowestStack, Watchdog };
  Ending End = {Ending::Kind(Numbers[How]),
                (Cause + " at " + Image.describe(Numbers[Address])).str()};
  uint64_t Top = Image.addressOf("bp_stack_top").value_or(0);
  Expected<ExitStatus> Status =
      finishEmulation(End, Line, Request,
                      {"cycles", Numbers[Cycles], Top - Numbers[LowestStack]});
  if (End.How == Ending::Halted && Numbers[Watchdog])
    noteRunningWatchdog();
  return Status;
}

Expected<ExitStatus> PicoRun::run() {
  Expected<std::string> Node =
      findTool("node", "emulates board '" + Target.Name + "'", "nodejs");
  if (!Node)
    return Node.takeError();
  if (!sys::fs::exists(helperPath("node_modules/rp2040js")))
    return createStringError(
        "cannot find rp2040js, which emulates board '" + Target.Name +
        "'; install it with: npm install --no-save --prefix " + helperPath("") +
        " rp2040js@" BIPLANC_RP2040JS_VERSION);
  Channel Link;
  if (Error Failure = Link.open())
    return Failure;
  std::string LogFile = Request.ScratchFolder + "/node.log";
  auto Emulator =
      ChildProcess::start({*Node, helperPath("biplanc-rp2040js.cjs"),
                           std::to_string(Link.childEnd())},
                          {LogFile, {Link.childEnd()}});
  if (!Emulator)
    return Emulator.takeError();
  Link.releaseChildEnd();
  Link.send(formatv("{0}\n", describeRun()).str());
  Wired.start();
  Start = std::chrono::steady_clock::now();

  for (std::string Message; !(Message = Link.receiveUntil('\n')).empty();) {
    if (Message[0] == '>') {
      Link.send(serveMessage(Wired, StringRef(Message).drop_front(), &Line));
      continue;
    }
    auto [Fields, Text] = StringRef(Message).drop_front().split(':');
    SmallVector<uint64_t> Numbers;
    for (StringRef Word : split(Fields, ' '))
      to_integer(Word, Numbers.emplace_back(), 10);
    Numbers.resize(5);
    if (Message[0] == 'o')
      Line.write(fromHex(Text));
    else if (Message[0] == 'f')
      Line.beginFault();
    else if (Message[0] == 'e')
      return finish(Numbers, Text);
    else
      Link.send(answer(Message[0], Numbers) + "\n");
  }
  if (Line.isAbandoned())
    return finish({Ending::Abandoned, 0, 0, 0, 0}, "");
  auto Messages = MemoryBuffer::getFile(LogFile);
  return createStringError("rp2040js ended unexpectedly:\n" +
                           (Messages ? (*Messages)->getBuffer().trim() : ""));
}

/// The script keeps a file of the pages up to date, however the run ends.
static Expected<ExitStatus> runKeeping(const EEPROMFile &File, PicoRun &Run,
                                       StringRef PagesPath) {
  Expected<std::string> Before = File.readAsPages();
  if (!Before)
    return Before.takeError();
  if (Error Failure = writeToOutput(PagesPath, [&](raw_ostream &OS) {
        OS << *Before;
        return Error::success();
      }))
    return Failure;
  Expected<ExitStatus> Status = Run.run();
  if (!Status)
    return Status;
  auto After = MemoryBuffer::getFile(PagesPath);
  if (!After)
    return createFileError(PagesPath, After.getError());
  if (Error Failure = File.keepPages((*After)->getBuffer()))
    return Failure;
  return Status;
}

Expected<ExitStatus> runInRp2040js(const Board &Target,
                                   const RunRequest &Request,
                                   bench::Bench &Wired) {
  Expected<Firmware> Image =
      Firmware::load(Request.Executable, Target.FlashStart, Target.FlashSize);
  if (!Image)
    return Image.takeError();
  PicoRun Run(Target, *Image, Request, Wired);
  std::optional<EEPROMFile> File = EEPROMFile::of(Target, *Image, Request);
  return File ? runKeeping(*File, Run, pagesPath(Request)) : Run.run();
}

} // namespace biplanc
