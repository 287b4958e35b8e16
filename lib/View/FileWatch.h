//===- FileWatch.h - Noticing that a file has been saved --------*- C++ -*-===//

#ifndef BIPLANC_VIEW_FILEWATCH_H
#define BIPLANC_VIEW_FILEWATCH_H

#include <cstdint>
#include <map>
#include <string>

namespace biplanc::view {

/// It goes by name, so it also sees an editor that saves by renaming. A folder
/// stands for the sources in it.
class FileWatch {
public:
  /// A file that has been saved since now counts as changed when it is added.
  FileWatch();

  void add(const std::string &Path);

  /// Whether any has changed, and has then stayed as it is since the last call.
  bool hasSettled();

private:
  struct Stamp {
    int64_t Bytes = 0, ChangedAtNs = 0;
    bool operator==(const Stamp &) const = default;
  };
  static Stamp stampOf(const std::string &Path);

  int64_t BeganAtNs;
  std::map<std::string, Stamp> Stamps;
  bool HasChanged = false;
};

} // namespace biplanc::view

#endif
