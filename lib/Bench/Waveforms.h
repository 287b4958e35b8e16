//===- Waveforms.h - Showing a PinLog ---------------------------*- C++ -*-===//

#ifndef BIPLANC_BENCH_WAVEFORMS_H
#define BIPLANC_BENCH_WAVEFORMS_H

#include "Bench/PinLog.h"

namespace biplanc {

class Waveforms {
public:
  /// Keeps the pins that the board has, apart from \p Hidden.
  static llvm::Expected<Waveforms> load(llvm::StringRef LogFile,
                                        const Board &Target,
                                        llvm::ArrayRef<ChipPin> Hidden);

  /// A value change dump, as GTKWave reads.
  std::string asVCD() const;
  /// A row for each pin, as high in each column as the pin was on average.
  void draw(llvm::raw_ostream &OS) const;

  /// The time at which the log was full, if it was.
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

  /// By the number printed on the board.
  std::map<unsigned, Wave> Waves;
  uint64_t End = 0;
  bool IsCutShort = false;
};

} // namespace biplanc

#endif
