//===- SourceMap.h - What explains a run-time error -------------*- C++ -*-===//

#ifndef BIPLANC_BASIC_SOURCEMAP_H
#define BIPLANC_BASIC_SOURCEMAP_H

#include "runtime/site.h"
#include <cstdint>
#include <string>
#include <vector>

namespace biplanc {

/// A line of a file, as one number.
namespace site {
inline constexpr unsigned LineBits = BP_LINE_BITS;
inline constexpr uint32_t LineMask = (1U << LineBits) - 1;
inline uint32_t of(unsigned File, unsigned Line) { return BP_SITE(File, Line); }
/// Marks the parameter in which a library function gets its caller's.
inline constexpr const char *Attribute = "call-site";
} // namespace site

struct SourceMap {
  /// By file number.
  std::vector<std::string> Files;
  unsigned StringSize = 0;
  /// The sites at which a computed index goes into a string.
  std::vector<uint32_t> StringIndexSites;
};

} // namespace biplanc

#endif
