//===- QemuProcess.cpp - QEMU and the channels to it ----------------------===//

#include "Emulate/Qemu/QemuProcess.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/MathExtras.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Program.h"
#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>

using namespace llvm;
using namespace std::chrono;

namespace biplanc {

static constexpr StringLiteral ProgramName = "qemu-system-arm";

static Error writeFile(StringRef Path, StringRef Bytes) {
  return errorCodeToError(sys::writeFileWithEncoding(Path, Bytes));
}

/// A comma inside the value of one of QEMU's options is written twice.
static std::string escapeCommas(StringRef Value) {
  return join(split(Value, ','), ",,");
}

/// An instruction takes two to this power nanoseconds: about one cycle.
static unsigned instructionShift(uint32_t ClockHz) {
  return Log2_64_Ceil(divideCeil(std::nano::den, ClockHz));
}

Expected<std::vector<std::string>>
QemuProcess::prepareCommand(const Board &Target, const Firmware &Image,
                            const RunRequest &Request) {
  Expected<std::string> Program = findTool(
      ProgramName, "emulates board '" + Target.Name + "'", ProgramName);
  if (!Program)
    return Program.takeError();
  InstructionShift = instructionShift(Target.ClockHz);

  std::string FlashFile = Request.ScratchFolder + "/flash.bin";
  std::string RAMFile = Request.ScratchFolder + "/ram.bin";
  if (Error Failure = writeFile(FlashFile, Image.flash()))
    return createFileError(FlashFile, std::move(Failure));
  if (Error Failure =
          writeFile(RAMFile, std::string(Target.EmulatedRAM,
                                         char(Firmware::UnsetRAMByte))))
    return createFileError(RAMFile, std::move(Failure));

  std::vector<std::string> Command = {*Program, "-S", "-nodefaults",
                                      "-no-user-config"};
  auto Add = [&](StringRef Option, const Twine &Value) {
    Command.insert(Command.end(), {Option.str(), Value.str()});
  };
  auto Connect = [&](StringRef Name, const Channel &Link) {
    Add("-chardev", "socket,id=" + Name + ",fd=" + Twine(Link.childEnd()));
  };
  Add("-machine", Target.Machine);
  Add("-display", "none");
  Add("-accel", "tcg,tb-size=32");
  Add("-icount", "shift=" + Twine(InstructionShift) +
                     (Line.isTerminal() ? ",align=on" : ",sleep=off"));
  Add("-kernel", FlashFile);
  Add("-device", "loader,force-raw=on,addr=" + Twine(Target.RAMStart) +
                     ",file=" + escapeCommas(RAMFile));
  Connect("serial", Serial);
  for (unsigned Unused = 0; Unused < Machine.SerialIndex; ++Unused)
    Add("-serial", "null");
  Add("-serial", "chardev:serial");
  Connect("debugger", Gdb);
  Add("-gdb", "chardev:debugger");
  Connect("devices", Qtest);
  Add("-object", "qtest,id=qtest,chardev=devices,log=none");
  Connect("monitor", Monitor);
  Add("-mon", "chardev=monitor,mode=control");
  return Command;
}

Error QemuProcess::start(const Board &Target, const Firmware &Image,
                         const RunRequest &Request,
                         ArrayRef<std::string> Options) {
  LogFile = Request.ScratchFolder + "/qemu.log";
  ChildProcess::Options How = {LogFile, {}};
  How.OutlastsInterruptions = !Request.EEPROMFile.empty();
  for (Channel *Link : {&Serial, &Gdb, &Qtest, &Monitor}) {
    if (Error Failure = Link->open())
      return Failure;
    How.Inherited.push_back(Link->childEnd());
  }
  auto Command = prepareCommand(Target, Image, Request);
  if (!Command)
    return Command.takeError();
  append_range(*Command, Options);
  Expected<ChildProcess> Started = ChildProcess::start(*Command, How);
  if (!Started)
    return Started.takeError();
  Child.emplace(std::move(*Started));

  for (Channel *Link : {&Gdb, &Qtest, &Monitor}) {
    Link->releaseChildEnd();
    // QEMU answers nothing while its serial port is blocked.
    Link->waitWith([this](int Socket) {
      while (!copySerialUntilReadable(Socket, seconds(1)))
        ;
    });
  }
  Debugger.attach();
  // QEMU has made its end non-blocking. The board would then spin whenever we
  // were slow to read, and no two runs would count the same instructions.
  fcntl(Serial.childEnd(), F_SETFL, 0);
  return Error::success();
}

uint32_t QemuProcess::readDevice(uint32_t Address) {
  Qtest.send(formatv("readl {0}\n", Address).str());
  std::string Reply = Qtest.receiveUntil('\n');
  uint32_t Value = 0;
  return to_integer(StringRef(Reply).split(' ').second, Value) ? Value : 0;
}

void QemuProcess::writeDevice(uint32_t Address, uint32_t Value) {
  Qtest.send(formatv("writel {0} {1}\n", Address, Value).str());
  Qtest.receiveUntil('\n');
}

void QemuProcess::drivePin(ChipPin Pin, std::optional<bool> High) {
  Qtest.send(formatv("set_irq_in /machine/nrf51 unnamed-gpio-in {0} {1}\n", Pin,
                     High ? int(*High) : -1)
                 .str());
  Qtest.receiveUntil('\n');
}

bool QemuProcess::serialHasBacklog() const {
  int Unread = 0;
  return ioctl(Serial.childEnd(), FIONREAD, &Unread) == 0 && Unread > 0;
}

void QemuProcess::drainSerial() {
  for (std::string Bytes; !(Bytes = Serial.receiveAvailable()).empty();)
    Line.write(Bytes);
}

bool QemuProcess::copySerialUntilReadable(int Socket, milliseconds Time) {
  pollfd Sockets[] = {{Socket, POLLIN, 0}, {Serial.ourEnd(), POLLIN, 0}};
  for (auto End = steady_clock::now() + Time;;) {
    auto Left = ceil<milliseconds>(End - steady_clock::now());
    if (Left <= milliseconds::zero() ||
        poll(Sockets, std::size(Sockets), static_cast<int>(Left.count())) <= 0)
      return false;
    if (Sockets[0].revents)
      return true;
    Line.write(Serial.receiveAvailable());
  }
}

bool QemuProcess::stopsWithin(milliseconds Time) {
  return Gdb.holds('$') || copySerialUntilReadable(Gdb.ourEnd(), Time);
}

/// Gives null on failure.
json::Value QemuProcess::askMonitor(StringRef Command) {
  if (!std::exchange(HasGreetedMonitor, true))
    askMonitor(R"({"execute": "qmp_capabilities"})");
  Monitor.send(Command);
  // Its greeting, and news of stops, may come before the answer.
  for (;;) {
    std::optional<json::Value> Reply =
        expectedToOptional(json::parse(Monitor.receiveUntil('\n')));
    const json::Object *Fields = Reply ? Reply->getAsObject() : nullptr;
    if (!Fields || Fields->get("error"))
      return nullptr;
    if (const json::Value *Answer = Fields->get("return"))
      return *Answer;
  }
}

uint64_t QemuProcess::instructionCount() {
  json::Value Answer = askMonitor(R"({"execute": "query-replay"})");
  const json::Object *Fields = Answer.getAsObject();
  return Fields ? Fields->getInteger("icount").value_or(0) : 0;
}

uint64_t QemuProcess::busyMs() {
  return (instructionCount() << InstructionShift) / 1'000'000;
}

std::string QemuProcess::messages() const {
  auto Log = MemoryBuffer::getFile(LogFile);
  return Log ? (*Log)->getBuffer().trim().str() : "";
}

} // namespace biplanc
