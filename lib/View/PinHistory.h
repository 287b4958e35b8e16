//===- PinHistory.h - The last seconds of each pin --------------*- C++ -*-===//

#ifndef BIPLANC_VIEW_PINHISTORY_H
#define BIPLANC_VIEW_PINHISTORY_H

#include "Bench/Bench.h"
#include "llvm/Support/JSON.h"

namespace biplanc::view {

/// Keeps a character for each slice of time: `_` low, `^` high, a space for a
/// pin that floats, and a digit from 1 to 8 for the duty of one that has
/// changed.
class PinHistory {
public:
  static constexpr bench::Time Slice = std::chrono::milliseconds(10);
  static constexpr size_t Slices = 500;

  /// Follows every pin of the board but \p Hidden.
  PinHistory(bench::Bench &Wired, llvm::ArrayRef<ChipPin> Hidden);

  /// Lists a pin though it has yet to change.
  void show(unsigned Number);
  void endSlice();

  /// Those that are listed, in the order of their numbers.
  llvm::json::Array describe() const;

private:
  struct Track {
    const bench::Wire *Joined;
    bool IsShown = false;
    std::string Past = {};
    /// In the present slice.
    bench::Level Now = bench::Floating;
    bench::Time Since = {};
    double Area = 0;
    bool HasEdge = false;
    /// The share of the last slice for which it was high.
    double Duty = 0;
  };

  void catchUp(Track &T) const;

  const bench::Circuit &Around;
  std::map<unsigned, Track> Tracks;
};

} // namespace biplanc::view

#endif
