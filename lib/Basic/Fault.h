//===- Fault.h - The run-time errors ----------------------------*- C++ -*-===//

#ifndef BIPLANC_BASIC_FAULT_H
#define BIPLANC_BASIC_FAULT_H

#include "llvm/ADT/StringRef.h"
#include <cstdint>

namespace biplanc {

enum class Fault : uint8_t {
#define BP_FAULT(Number, Name, Reason) Name = (Number),
#include "runtime/faults.def"
};

/// Empty for a number that is no error's.
inline llvm::StringRef reasonFor(Fault Kind) {
  switch (Kind) {
#define BP_FAULT(Number, Name, Reason)                                         \
  case Fault::Name:                                                            \
    return Reason;
#include "runtime/faults.def"
  }
  return "";
}

} // namespace biplanc

#endif
