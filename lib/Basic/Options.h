//===- Options.h - What the command line says about a program ---*- C++ -*-===//

#ifndef BIPLANC_BASIC_OPTIONS_H
#define BIPLANC_BASIC_OPTIONS_H

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace biplanc {

enum class Edition : uint16_t { Of2021 = 2021, Of2026 = 2026 };

enum class OptLevel : uint8_t { Default, O0, O1, O2, Os, Oz };

/// The size that BIPLAN has always given its tables.
inline constexpr unsigned DefaultTableSize = 88;

struct Options {
  /// For the main file; found from its text if not given.
  std::optional<Edition> MainEdition;
  std::vector<std::string> IncludeFolders;
  unsigned IntBits = 32;

  unsigned MaxFunctions = DefaultTableSize;
  unsigned MaxParameters = DefaultTableSize;
  unsigned MaxVariables = DefaultTableSize;
  unsigned MaxStrings = DefaultTableSize;
  /// The board decides these unless they are given.
  std::optional<unsigned> StringSize;
  std::optional<unsigned> MemSize;
  std::optional<unsigned> MaxDepth;

  OptLevel Level = OptLevel::Default;
  bool Checked = true;
  bool DebugInfo = false;
  bool WarningsAreErrors = false;
  bool LaterWarningsAreErrors = false;
  std::set<std::string> SilencedWarnings;
};

} // namespace biplanc

#endif
