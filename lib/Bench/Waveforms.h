//===- Waveforms.h - The pins' changes during a run -------------*- C++ -*-===//

#ifndef BIPLANC_BENCH_WAVEFORMS_H
#define BIPLANC_BENCH_WAVEFORMS_H

#include "Bench/Clock.h"
#include "Bench/Wire.h"
#include "Board/Board.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/raw_ostream.h"

namespace biplanc::bench {

class Waveforms {
public:
  /// No viewer copes with many more, and a program may run for ever.
  static constexpr unsigned MostChanges = 2'000'000;

  /// Keeps the pins that the board has, apart from \p Hidden.
  Waveforms(const Board &Target, llvm::ArrayRef<ChipPin> Hidden);

  void add(Time When, ChipPin Pin, Level Now);
  void endAt(Time When);

  /// A value change dump, as GTKWave reads.
  std::string asVCD() const;

  /// A row for each pin, as high in each column as the pin was on average.
  void draw(llvm::raw_ostream &OS) const;

  /// The time at which the record was full, if it was.
  std::optional<uint64_t> cutShortAtMs() const;

private:
  struct Change {
    uint64_t Nanoseconds;
    uint16_t Level;
  };
  struct Wave {
    std::string Label;
    std::vector<Change> Changes = {};
  };

  std::string drawRow(const Wave &W) const;

  const Board &Target;
  /// The number that is printed on the board, which is also the key of Waves.
  std::map<ChipPin, unsigned> Numbers;
  std::map<unsigned, Wave> Waves;
  uint64_t End = 0;
  unsigned Count = 0;
  bool IsCutShort = false;
};

} // namespace biplanc::bench

#endif
