//===- FileWatch.h - Noticing that a file has been saved --------*- C++ -*-===//

#ifndef BIPLANC_VIEW_FILEWATCH_H
#define BIPLANC_VIEW_FILEWATCH_H

#include <array>
#include <cstdint>
#include <map>
#include <string>

namespace biplanc::view {

/// It goes by name, so it also sees an editor that saves by renaming.
class FileWatch {
public:
  /// A file that is watched already keeps the state that it had.
  void add(const std::string &Path);

  /// Whether any has changed, and has then stayed as it is since the last call.
  bool hasSettled();

private:
  using Stamp = std::array<int64_t, 4>;
  static Stamp stampOf(const std::string &Path);

  std::map<std::string, Stamp> Stamps;
  bool HasChanged = false;
};

} // namespace biplanc::view

#endif
