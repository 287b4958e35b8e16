//===- UARTWire.h - The wire to the chip's first UART -----------*- C++ -*-===//

#ifndef BIPLANC_SIMAVR_UARTWIRE_H
#define BIPLANC_SIMAVR_UARTWIRE_H

#include "Chip.h"
#include "Process/Console.h"
#include "Wire.h"
#include <avr_uart.h>

namespace biplanc {

/// Null on a chip that has none.
avr_uart_t *findFirstUART(avr_t *Core);

class UARTWire final : public Wire {
public:
  UARTWire(Chip &Mcu, avr_uart_t *UART, Console &Line, bool FlowControl);

private:
  bool holdsInput() const override { return unreadBytes() != 0; }
  unsigned unreadBytes() const;
  void followRate();
  void startReceiving();
  uint64_t receiveByte();

  Chip &Mcu;
  Console &Line;
  avr_uart_t *UART;
  uint32_t TracedCyclesPerBit = 0;
  bool IsReceiving = false;
};

} // namespace biplanc

#endif
