//===- Drive.cpp - Flashing a board that appears as a drive ---------------===//
//
// A micro:bit's drive is made up by DAPLink, which describes the board in
// DETAILS.TXT. After a copy the drive goes away, and comes back without the
// image, and with FAIL.TXT if that was not flashed.
//
//===----------------------------------------------------------------------===//

#include "Flash/Drive.h"
#include "Process/Descriptor.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/WithColor.h"
#include <thread>

using namespace llvm;
using namespace std::chrono_literals;

namespace biplanc {

static constexpr auto TimeToLeave = 5s;
static constexpr auto TimeToReturn = 15s;
static constexpr auto TimeBetweenLooks = 100ms;

/// The lines of a file that are not empty. How a drive is mounted decides the
/// case of its names.
static std::optional<std::vector<std::string>> readLines(StringRef Folder,
                                                         StringRef Name) {
  for (const std::string &Spelling : {Name.str(), Name.lower()}) {
    std::string Path = (Folder + "/" + Spelling).str();
    if (!sys::fs::is_regular_file(Path))
      continue;
    std::vector<std::string> Lines;
    if (auto File = MemoryBuffer::getFileAsStream(Path))
      for (StringRef Line : split((*File)->getBuffer(), '\n'))
        if (!Line.trim().empty())
          Lines.push_back(Line.trim().str());
    return Lines;
  }
  return std::nullopt;
}

/// Of a line `Key: value`.
static std::string readValue(StringRef Folder, StringRef Name, StringRef Key) {
  if (auto Lines = readLines(Folder, Name))
    for (StringRef Line : *Lines)
      if (Line.consume_front_insensitive(Key) && Line.consume_front(":"))
        return Line.trim().str();
  return "";
}

Error checkDrive(const Board &Target, StringRef Folder) {
  auto Refuse = [&](const Twine &What, const Twine &Advice) {
    return createStringError("the drive '" + Folder + "' is " + What + "; " +
                             Advice);
  };
  auto WrongBoard = [&](const Twine &What) {
    return Refuse(What + ", which cannot run an image for the " + Target.Chip +
                      " of " + Target.Name,
                  "check --board and --port");
  };
  std::string Id = readValue(Folder, "DETAILS.TXT", "Unique ID").substr(0, 4);
  if (is_contained({"9903", "9904", "9905", "9906"}, Id))
    return WrongBoard("a micro:bit v2 (id " + Id + ")");
  if (is_contained({"9900", "9901"}, Id) && Target.Chip != "nrf51822")
    return WrongBoard("a micro:bit v1 (id " + Id + ")");
  if (readValue(Folder, "DETAILS.TXT", "Daplink Mode") == "Bootloader")
    return Refuse("in maintenance mode",
                  "plug the board in again without holding its reset button");
  std::string Model = readValue(Folder, "INFO_UF2.TXT", "Board-ID");
  if (Model == "RP2350")
    return WrongBoard("an RP2350, as on a Pico 2");
  if (Model == "RPI-RP2" && Target.Chip != "rp2040")
    return WrongBoard("an RP2040");
  return Error::success();
}

/// The board takes the file as it is written, so there can be no draft to
/// rename.
static Error writeImage(StringRef Image, const std::string &Copy) {
  int Number = -1;
  std::error_code Failure = sys::fs::openFileForWrite(Copy, Number);
  Descriptor File(Number);
  if (!Failure)
    Failure = sys::fs::copy_file(Image, Number);
  if (Failure)
    return createStringError("cannot write '" + Copy +
                             "': " + Failure.message() +
                             "; check that the board's drive is mounted there");
  // The drive goes away once it has the last block, which may fail this.
  fsync(Number);
  return Error::success();
}

/// Whether the drive has come back, or shows a failure that it did not before.
static bool awaitVerdict(StringRef Folder, StringRef Copy, bool HadFailed) {
  auto Start = std::chrono::steady_clock::now();
  for (bool HasLeft = false; std::chrono::steady_clock::now() - Start <
                             (HasLeft ? TimeToReturn : TimeToLeave);) {
    HasLeft = !sys::fs::exists(Copy);
    bool HasFailed = readLines(Folder, "FAIL.TXT").has_value();
    bool IsDecided = (HasLeft && readLines(Folder, "DETAILS.TXT")) ||
                     (HasFailed && !HadFailed);
    HadFailed &= HasFailed;
    // The drive may be half way through a change, so this follows a verdict
    // too.
    std::this_thread::sleep_for(TimeBetweenLooks);
    if (IsDecided && readLines(Folder, "DETAILS.TXT"))
      return true;
  }
  return false;
}

Error copyToDrive(StringRef Image, const std::string &Copy) {
  StringRef Folder = sys::path::parent_path(Copy);
  bool GivesVerdict = readLines(Folder, "DETAILS.TXT").has_value();
  bool HadFailed = readLines(Folder, "FAIL.TXT").has_value();
  if (Error Failure = writeImage(Image, Copy))
    return Failure;
  bool IsInDoubt = GivesVerdict && !awaitVerdict(Folder, Copy, HadFailed);
  if (auto Reason = readLines(Folder, "FAIL.TXT"))
    return createStringError("the board did not take the image; its FAIL.TXT "
                             "says '" +
                             join(*Reason, ", ") + "'");
  if (IsInDoubt)
    WithColor::note(errs(), "biplanc")
        << "the drive was not mounted anew, so a failure would go unseen; if "
           "the program does not run, look for FAIL.TXT there\n";
  return Error::success();
}

} // namespace biplanc
