//===- Stream.h - The instructions that may be outlined ---------*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_SHRINK_STREAM_H
#define BIPLANC_TRANSFORMS_SHRINK_STREAM_H

#include "Transforms/Shrink/Shrink.h"

namespace biplanc::avr {

struct StreamItem {
  /// Null where no sequence may go across.
  llvm::MachineInstr *MI = nullptr;
  /// The same for instructions that are.
  unsigned Symbol = 0;
  /// Whether a call could come before it, and after it. The chip would allow
  /// one anywhere, but the verifier takes a call to overwrite r0 and the flags.
  bool MayStart = false, MayEnd = false;
};

/// Those of all functions, in order. A call, jump or return ends its run.
std::vector<StreamItem> streamOf(const Program &P);

} // namespace biplanc::avr

#endif
