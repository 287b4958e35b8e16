//===- Ports.cpp - Finding a board's serial port or drive -----------------===//

#include "Flash/Ports.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"
#include <mntent.h>

using namespace llvm;

namespace biplanc {

/// A container, or a test, may have /dev, /sys and /proc in another folder.
static std::string systemPath(const Twine &Path) {
  return (sys::Process::GetEnv("BIPLANC_SYSTEM_ROOT").value_or("") + Path)
      .str();
}

/// A port's device is a USB interface, or lies just below one.
static std::string usbNumberOf(StringRef Port, StringRef Name) {
  for (StringRef Up : {"..", "../.."})
    if (auto File = MemoryBuffer::getFileAsStream(
            systemPath("/sys/class/tty/" + sys::path::filename(Port) +
                       "/device/" + Up + "/" + Name)))
      return (*File)->getBuffer().trim().str();
  return "";
}

static Expected<std::string> pickOne(std::vector<std::string> Found,
                                     const Twine &Kind, const Twine &IfNone) {
  if (Found.size() == 1)
    return Found.front();
  if (Found.empty())
    return createStringError("found no " + Kind + "; " + IfNone);
  llvm::sort(Found);
  return createStringError("found more than one " + Kind + ": " +
                           join(Found, ", ") + "; choose with --port");
}

static std::vector<std::string>
listPorts(function_ref<bool(StringRef)> IsWanted) {
  std::vector<std::string> Ports;
  std::error_code EC;
  for (sys::fs::directory_iterator It(systemPath("/dev"), EC), End;
       It != End && !EC; It.increment(EC))
    if (StringRef Name = sys::path::filename(It->path());
        (Name.starts_with("ttyACM") || Name.starts_with("ttyUSB")) &&
        IsWanted(It->path()))
      Ports.push_back(It->path());
  return Ports;
}

/// The numbers are those of runtime/rp2040/usb-descriptors.c.
bool isPicoPort(StringRef Port) {
  auto Fits = [](StringRef Path) {
    return usbNumberOf(Path, "idVendor") == "2e8a" &&
           usbNumberOf(Path, "idProduct") == "000a";
  };
  // It may be a link, as those of /dev/serial are.
  SmallString<64> Linked;
  return !sys::fs::real_path(Port, Linked) && (Fits(Port) || Fits(Linked));
}

std::vector<std::string> listPicoPorts() { return listPorts(isPicoPort); }

Expected<std::string> findSerialPort(const Board &Target) {
  std::vector<std::string> Ports = listPorts([&](StringRef Port) {
    return is_contained(Target.Flashing.USBVendors,
                        usbNumberOf(Port, "idVendor"));
  });
  if (Ports.empty() && hasPicoPort(Target))
    Ports = listPicoPorts();
  if (Ports.empty())
    Ports = listPorts([](StringRef) { return true; });
  return pickOne(Ports, "serial port",
                 "plug the board in with a cable that carries data, or name "
                 "one with --port");
}

std::vector<std::string> listDrives(const Board &Target) {
  std::vector<std::string> Folders;
  if (FILE *Mounts = setmntent(systemPath("/proc/mounts").c_str(), "re")) {
    // A second board's folder has a number after the label.
    while (const mntent *Mount = getmntent(Mounts))
      if (StringRef Name = sys::path::filename(Mount->mnt_dir);
          Name.consume_front(Target.Flashing.DriveLabel) &&
          all_of(Name, isDigit))
        Folders.emplace_back(Mount->mnt_dir);
    endmntent(Mounts);
  }
  return Folders;
}

Expected<std::string> findDrive(const Board &Target) {
  const Flasher &How = Target.Flashing;
  return pickOne(listDrives(Target), "drive named " + How.DriveLabel,
                 How.NoAnswerHint + (How.NoAnswerHint.empty() ? "" : ", and ") +
                     "mount the drive, or name its folder with --port");
}

Error explainPortFailure(StringRef Port, int Reason) {
  StringRef Advice = "name a serial port with --port";
  if (Reason == EACCES || Reason == EPERM)
    Advice = "join its group, usually with 'sudo usermod -aG dialout $USER', "
             "and log in again";
  else if (Reason == ENOENT)
    Advice = "plug the board in, or leave out --port to have it found";
  else if (Reason == EBUSY)
    Advice = "close the program that has it open";
  return createStringError("cannot open the port " + Port + ": " +
                           sys::StrError(Reason) + "; " + Advice);
}

} // namespace biplanc
