//===- Kinds.h - Making a part of each kind ---------------------*- C++ -*-===//

#ifndef BIPLANC_BENCH_KINDS_H
#define BIPLANC_BENCH_KINDS_H

#include "Bench/Part.h"
#include <memory>

namespace biplanc::bench {

#define KIND(Name, Spelling, Wiring)                                           \
  std::unique_ptr<Part> make##Name(const Placing &At);
#include "Bench/Kinds.def"

} // namespace biplanc::bench

#endif
