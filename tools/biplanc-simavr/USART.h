//===- USART.h - An ATmega's USART, on its pins -----------------*- C++ -*-===//

#ifndef BIPLANC_SIMAVR_USART_H
#define BIPLANC_SIMAVR_USART_H

#include "Interrupts.h"
#include "Pins.h"
#include <avr_uart.h>
#include <deque>

namespace biplanc {

/// Stands in for simavr's, which hands over whole bytes and leaves the pins
/// alone. Every frame is 8N1.
class USART {
public:
  USART(Chip &Mcu, Pins &Outside, avr_uart_t &Device, ChipPin Rx, ChipPin Tx);
  USART(const USART &) = delete;
  USART &operator=(const USART &) = delete;

  /// Told of each byte that the firmware gives it to send.
  std::function<void(uint8_t)> OnByte;

private:
  struct Frame {
    uint8_t Byte;
    bool LacksStopBit;
  };

  bool isSet(avr_regbit_t Bit) const { return avr_regbit_get(Mcu.core(), Bit); }
  uint64_t cyclesPerBit() const;
  uint8_t status() const;
  void updateInterrupts();
  void followControl();
  void reset();
  void send(uint8_t Byte);
  uint64_t sendBit();
  void seeLevel();
  uint64_t sampleBit();
  uint8_t take();

  Chip &Mcu;
  Pins &Outside;
  avr_uart_t &Device;
  const ChipPin Rx, Tx;

  /// The byte that waits for the shift register.
  std::optional<uint8_t> Waiting;
  /// The levels that are left of the frame, below a 1. It is 0 while idle.
  uint16_t Leaving = 0;
  bool HasSentAll = false;
  Chip::ClockedTimer Sender = {Mcu, [this] { return sendBit(); }};

  std::deque<Frame> Received;
  /// How many bits of a frame have been sampled, while one arrives.
  std::optional<unsigned> Sampled;
  uint8_t Arriving = 0;
  bool WasHigh = true, HasOverrun = false;
  Chip::ClockedTimer Sampler = {Mcu, [this] { return sampleBit(); }};

  LevelInterrupt OnReceived, OnEmpty, OnSent;
};

/// Puts each USART on its pins, but the console's only \p WithFirst. That one
/// then comes first.
std::list<USART> takeUSARTs(Chip &Mcu, Pins &Outside, bool WithFirst);

} // namespace biplanc

#endif
