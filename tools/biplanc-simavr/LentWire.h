//===- LentWire.h - The console, where a port has its USART -----*- C++ -*-===//

#ifndef BIPLANC_SIMAVR_LENTWIRE_H
#define BIPLANC_SIMAVR_LENTWIRE_H

#include "Process/Console.h"
#include "USART.h"
#include "Wire.h"

namespace biplanc {

/// Carries nothing but the report of a run-time error.
class LentWire final : public Wire {
public:
  LentWire(USART &First, Console &Line) : Wire(/*FlowControl=*/false) {
    First.OnByte = [&Line](char Byte) {
      if (Line.fault())
        Line.write(llvm::StringRef(&Byte, 1));
    };
  }

private:
  bool holdsInput() const override { return false; }
};

} // namespace biplanc

#endif
