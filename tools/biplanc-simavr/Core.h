//===- Core.h - simavr's chip, with its faults corrected --------*- C++ -*-===//

#ifndef BIPLANC_SIMAVR_CORE_H
#define BIPLANC_SIMAVR_CORE_H

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"
#include <cstdint>
#include <sim_avr.h>

namespace biplanc {

/// A chip at its reset, which lasts as long as the process.
llvm::Expected<avr_t &> createCore(llvm::StringRef Name, uint32_t ClockHz);

/// Also ends every timer of simavr's.
void resetCore(avr_t &Core);

/// Whether the chip has tried to run something that is no instruction.
bool metInvalidInstruction();

} // namespace biplanc

#endif
