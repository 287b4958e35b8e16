//===- Readers.h - What reads each kind of line -----------------*- C++ -*-===//

#ifndef BIPLANC_BENCH_FILE_READERS_H
#define BIPLANC_BENCH_FILE_READERS_H

#include "Bench/File/BenchFile.h"
#include "Bench/Part.h"

namespace biplanc::bench {

void readPart(Line &L, Bench &Wired, PartsByName &Parts);

void readStep(Line &L, Bench &Wired, const PartsByName &Parts, Script &Steps);

enum class PinUse : uint8_t { Digital, Analog, Either };
/// Gives the number by which the board knows it.
std::optional<unsigned> takePin(Line &L, const Board &Target, PinUse Use);

} // namespace biplanc::bench

#endif
