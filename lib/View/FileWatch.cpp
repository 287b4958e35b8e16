//===- FileWatch.cpp - Noticing that a file has been saved ----------------===//

#include "View/FileWatch.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include <sys/stat.h>

using namespace llvm;

namespace biplanc::view {

static int64_t nanosecondsOf(timespec Time) {
  return Time.tv_sec * std::nano::den + Time.tv_nsec;
}

static int64_t readClock(clockid_t Which) {
  timespec Now = {};
  clock_gettime(Which, &Now);
  return nanosecondsOf(Now);
}

// Files are stamped by the coarse clock.
FileWatch::FileWatch() : BeganAtNs(readClock(CLOCK_REALTIME_COARSE)) {}

FileWatch::Stamp FileWatch::stampOf(const std::string &Path) {
  Stamp Whole;
  auto Include = [&](const std::string &File) {
    struct stat Status = {};
    stat(File.c_str(), &Status);
    Whole = {Whole.Bytes + Status.st_size,
             std::max(Whole.ChangedAtNs, nanosecondsOf(Status.st_ctim))};
  };
  std::error_code IsNoFolder;
  sys::fs::directory_iterator Entry(Path, IsNoFolder), End;
  if (IsNoFolder)
    Include(Path);
  for (; Entry != End && !IsNoFolder; Entry.increment(IsNoFolder))
    if (is_contained({".biplan", ".bpl", ".json", ".c", ".h"},
                     sys::path::extension(Entry->path())))
      Include(Entry->path());
  return Whole;
}

void FileWatch::add(const std::string &Path) {
  int64_t When =
      Stamps.try_emplace(Path, stampOf(Path)).first->second.ChangedAtNs;
  // A file server's clock may be ahead, and must not start run after run.
  HasChanged |= When >= BeganAtNs && When <= readClock(CLOCK_REALTIME);
}

bool FileWatch::hasSettled() {
  bool IsChanging = false;
  for (auto &[Path, Last] : Stamps) {
    Stamp Now = stampOf(Path);
    IsChanging |= std::exchange(Last, Now) != Now;
  }
  return std::exchange(HasChanged, IsChanging) && !IsChanging;
}

} // namespace biplanc::view
