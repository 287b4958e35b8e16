//===- SoftwareWire.h - The wire to a console made in software --*- C++ -*-===//

#ifndef BIPLANC_SIMAVR_SOFTWAREWIRE_H
#define BIPLANC_SIMAVR_SOFTWAREWIRE_H

#include "Chip.h"
#include "Pins.h"
#include "Process/Console.h"
#include "Wire.h"

namespace biplanc {

/// Is the UART at the far end of runtime/attiny/console.c: it samples one pin
/// of port B and drives another, a bit at a time.
class SoftwareWire final : public Wire {
public:
  SoftwareWire(Chip &Mcu, Pins &Outside, unsigned TxBit, unsigned RxBit,
               Console &Line, bool FlowControl);

private:
  bool holdsInput() const override;
  bool chipListens() const;
  bool chipSendsLow() const;
  void followRate();
  uint64_t sampleBit();
  uint64_t driveBit();

  Chip &Mcu;
  Pins &Outside;
  Console &Line;
  const unsigned TxBit, RxBit;
  /// 0 until the runtime has started its console.
  uint64_t CyclesPerBit = 0;

  Chip::Timer Sampler = [this] { return sampleBit(); };
  bool IsSampling = false;
  unsigned SampledCount = 0;
  uint16_t Sampled = 0;

  bool IsDriving = false;
  /// What is left of the frame, with its next bit lowest.
  uint16_t Undriven = 0;
};

} // namespace biplanc

#endif
