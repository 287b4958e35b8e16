//===- Drawing.h - What the displays share ----------------------*- C++ -*-===//

#ifndef BIPLANC_BENCH_PARTS_DRAWING_H
#define BIPLANC_BENCH_PARTS_DRAWING_H

#include "Bench/Part.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace biplanc::bench {

/// Draws a line round rows that are each \p Columns wide.
Picture frame(const Picture &Inside, size_t Columns);

/// A display of dots that are lit or dark.
struct Dots {
  unsigned Width, Height;
  std::function<bool(unsigned X, unsigned Y)> IsLit;

  unsigned countLit() const;
  /// A row of '#' and '.' on each line.
  std::string asText() const;
  /// Large enough for a few LEDs.
  Picture drawAsLamps() const;
  /// Eight to a character.
  Picture drawSmall() const;
};

} // namespace biplanc::bench

#endif
