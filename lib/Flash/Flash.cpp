//===- Flash.cpp - Putting an image on a real board -----------------------===//

#include "Flash/Flash.h"
#include "Flash/Drive.h"
#include "Flash/PicoUSB.h"
#include "Flash/Ports.h"
#include "Process/ChildProcess.h"
#include "Process/Interruption.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/WithColor.h"
#include <fcntl.h>
#include <unistd.h>

using namespace llvm;

namespace biplanc {

using Command = std::vector<std::string>;

/// A full Mega takes about a minute, and avrdude as long to give up.
static constexpr std::chrono::minutes TimeToFlash(10);

static Command commandFor(const Board &Target, StringRef Image,
                          StringRef Port) {
  const Flasher &How = Target.Flashing;
  StringRef Ending = sys::path::extension(Image);
  std::string Start = "0x" + utohexstr(Target.FlashStart, false, 8);
  Command Words;
  auto Add = [&](std::initializer_list<std::string> More) {
    append_range(Words, More);
  };
  if (How.Tool == Flasher::Avrdude) {
    Add({"avrdude", "-p", Target.CPU, "-c", How.Programmer});
    if (!Port.empty())
      Add({"-P", Port.str()});
    if (How.Baud)
      Add({"-b", std::to_string(How.Baud)});
    append_range(Words, How.Arguments);
    Add({"-U", "flash:w:" + Image.str() +
                   (Ending == ".hex"   ? ":i"
                    : Ending == ".bin" ? ":r"
                                       : ":e")});
  } else if (How.Tool == Flasher::OpenOCD) {
    Add({"openocd"});
    append_range(Words, How.Arguments);
    // Its servers would listen while it works. Braces quote a word in Tcl.
    Add({"-c", "gdb_port disabled; tcl_port disabled; telnet_port disabled",
         "-c",
         "program {" + Image.str() + "} verify reset exit" +
             (Ending == ".bin" ? " " + Start : "")});
  } else {
    Add({"dfu-util"});
    append_range(Words, How.Arguments);
    Add({"-s", Start + ":leave", "-D", Image.str()});
  }
  return Words;
}

static std::string adviceOn(StringRef Log, const Board &Target) {
  auto Says = [&](std::initializer_list<StringRef> Phrases) {
    return any_of(Phrases, [&](StringRef Phrase) {
      return Log.contains_insensitive(Phrase);
    });
  };
  const std::string &Hint = Target.Flashing.NoAnswerHint;
  if (Says({"LIBUSB_ERROR_ACCESS", "permission denied",
            "operation not permitted"}))
    return "no permission to use the programmer; join the group plugdev, or "
           "add a udev rule for it";
  if (Says({"expected signature"}))
    return "the chip is not the " + Target.Chip + " of " + Target.Name +
           "; check --board and the wiring";
  if (Says({"cannot find USB device", "could not find USB device",
            "open failed"}))
    return "found no programmer; plug it in";
  if (Says({"not in sync", "not responding", "timeout", "does not answer",
            "unable to connect", "No DFU capable"}))
    return "no answer from the board; " +
           (Hint.empty()
                ? "check --board and --port, and close any serial monitor"
                : Hint);
  return "its messages are above";
}

static Error runFlasher(Command Words, const Board &Target,
                        const FlashRequest &Request) {
  // Each has a package of its own name.
  std::string Tool = Words.front();
  if (Error Failure =
          findTool(Tool, "flashes board '" + Target.Name + "'", Tool)
              .moveInto(Words.front()))
    return Failure;
  InterruptionScope Interruptions;
  std::string LogFile = Request.ScratchFolder + "/flasher.log";
  Expected<ChildProcess> Flashing = ChildProcess::start(Words, {LogFile, {}});
  if (!Flashing)
    return Flashing.takeError();
  ChildProcess::Exit Exit = Flashing->wait(TimeToFlash);
  if (pendingInterruption())
    return createStringError(
        "flashing was interrupted; flash again before using the board");
  if (!Exit.Status && !Exit.Signal && !Exit.TimedOut)
    return Error::success();
  auto Log = MemoryBuffer::getFile(LogFile);
  StringRef Messages = Log ? (*Log)->getBuffer().trim() : "";
  // dfu-util asks for the status of a chip that has already left the
  // bootloader.
  if (Target.Flashing.Tool == Flasher::DfuUtil &&
      Messages.contains("File downloaded successfully"))
    return Error::success();
  if (!Messages.empty())
    errs() << Messages << '\n';
  return createStringError(
      Tool +
      " failed: " + adviceOn(Exit.TimedOut ? "timeout" : Messages, Target));
}

/// The ports of the Picos that could be made to show a drive, if none does.
static std::vector<std::string> findRunningPicos(const Board &Target,
                                                 const std::string &Named) {
  if (!hasPicoPort(Target) || !listDrives(Target).empty())
    return {};
  return isPicoPort(Named) ? std::vector{Named} : listPicoPorts();
}

static Expected<std::string> findOrRaiseDrive(const Board &Target,
                                              const FlashRequest &Request) {
  std::vector<std::string> Running = findRunningPicos(Target, Request.Port);
  if (Running.empty())
    return findDrive(Target);
  if (Running.size() > 1) {
    llvm::sort(Running);
    return createStringError("found more than one running board: " +
                             join(Running, ", ") + "; choose with --port");
  }
  if (!Request.IsDryRun)
    return restartAsDrive(Target, Running.front());
  outs() << "restart the board on " << Running.front() << " as a drive\n";
  return Target.Flashing.DriveLabel;
}

static Expected<std::string> findDestination(const Board &Target,
                                             const FlashRequest &Request) {
  const Flasher &How = Target.Flashing;
  bool IsDrive = How.Tool == Flasher::Drive;
  if (!IsDrive && How.Tool != Flasher::Avrdude)
    return "";
  // For a drive, a device is the port to monitor.
  if (bool IsDevice = false;
      !Request.Port.empty() &&
      (!IsDrive || sys::fs::is_other(Request.Port, IsDevice) || !IsDevice))
    return Request.Port;
  if (!IsDrive && !How.Baud)
    return "";
  Expected<std::string> Found =
      IsDrive ? findOrRaiseDrive(Target, Request) : findSerialPort(Target);
  if (Found || !Request.IsDryRun)
    return Found;
  WithColor::note(errs(), "biplanc") << toString(Found.takeError()) << '\n';
  return IsDrive ? How.DriveLabel : "PORT";
}

Error flashImage(const Board &Target, const FlashRequest &Request) {
  const Flasher &How = Target.Flashing;
  if (How.Tool == Flasher::None ||
      (How.Tool == Flasher::Avrdude && How.Programmer.empty()))
    return createStringError(
        Target.Files.front() + ": '" +
        (How.Tool == Flasher::None ? "flasher" : "programmer") +
        "' is missing; set it to flash this board");
  Expected<std::string> Port = findDestination(Target, Request);
  if (!Port)
    return Port.takeError();

  bool IsDrive = How.Tool == Flasher::Drive;
  if (IsDrive)
    if (Error Failure = checkDrive(Target, *Port))
      return Failure;
  std::string Copy = *Port + "/" + sys::path::filename(Request.Image).str();
  Command Words = IsDrive ? Command{"copy", Request.Image, "to", Copy}
                          : commandFor(Target, Request.Image, *Port);
  if (Request.IsDryRun) {
    interleave(
        Words, outs(),
        [](StringRef Word) { sys::printArg(outs(), Word, false); }, " ");
    outs() << '\n';
    return Error::success();
  }
  // avrdude also takes names that are no paths, such as `usb`.
  bool IsSerial = !IsDrive && StringRef(*Port).contains('/');
  if (IsSerial &&
      faccessat(AT_FDCWD, Port->c_str(), R_OK | W_OK, AT_EACCESS) != 0)
    return explainPortFailure(*Port, errno);
  errs() << "flashing " << Target.Name << (Port->empty() ? "" : " on ") << *Port
         << '\n';
  if (Request.BeforeFlashing)
    Request.BeforeFlashing(IsSerial ? *Port : "");
  return IsDrive ? copyToDrive(Request.Image, Copy)
                 : runFlasher(Words, Target, Request);
}

} // namespace biplanc
