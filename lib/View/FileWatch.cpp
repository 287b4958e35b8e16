//===- FileWatch.cpp - Noticing that a file has been saved ----------------===//

#include "View/FileWatch.h"
#include <sys/stat.h>
#include <utility>

namespace biplanc::view {

FileWatch::Stamp FileWatch::stampOf(const std::string &Path) {
  struct stat Status = {};
  stat(Path.c_str(), &Status);
  return {int64_t(Status.st_ino), Status.st_size, Status.st_ctim.tv_sec,
          Status.st_ctim.tv_nsec};
}

void FileWatch::add(const std::string &Path) {
  Stamps.try_emplace(Path, stampOf(Path));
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
