//===- Quantity.h - What a step can set in a part, or expect of it -*- C++
//-*-===//

#ifndef BIPLANC_BENCH_QUANTITY_H
#define BIPLANC_BENCH_QUANTITY_H

#include "llvm/ADT/StringRef.h"
#include <functional>
#include <limits>
#include <string>
#include <vector>

namespace biplanc::bench {

/// It is equal to nothing.
inline constexpr double Unknown = std::numeric_limits<double>::quiet_NaN();

/// A part's control or reading. It is a number, unless it has GetText.
struct Quantity {
  std::string Name;

  /// Gives Unknown for what the part has yet to be told.
  std::function<double()> Get = {};
  /// Only a control has this.
  std::function<void(double)> Set = {};
  double Lowest = 0, Highest = 0;
  bool IsWhole = true;
  /// The digits with which it is shown in hexadecimal, if it is.
  unsigned HexDigits = 0;

  std::function<std::string()> GetText = {};
  /// A control that is set by one of these words, and gets its position.
  std::vector<llvm::StringRef> Choices = {};

  /// Whether it is left out of a part's last state.
  bool IsMinor = false;

  std::string show(double Number) const;
  /// Its value, as a bench file would have it.
  std::string show() const;
};

/// Between quotes, with an escape for each byte that is not plain.
std::string quote(llvm::StringRef Text);

} // namespace biplanc::bench

#endif
