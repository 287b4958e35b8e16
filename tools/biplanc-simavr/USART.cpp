//===- USART.cpp - An ATmega's USART, on its pins -------------------------===//

#include "USART.h"

using namespace llvm;

namespace biplanc {

namespace {
enum StatusBit : uint8_t {
  U2X = 2,
  DOR = 8,
  FE = 16,
  UDRE = 32,
  TXC = 64,
  RXC = 128
};
} // namespace

static constexpr unsigned StopBit = 9, PinsPerPort = 8;
/// Two in the buffer, and one in the shift register until the next starts.
static constexpr unsigned MostReceived = 3;

USART::USART(Chip &Mcu, Pins &Outside, avr_uart_t &Device, ChipPin Rx,
             ChipPin Tx)
    : Mcu(Mcu), Outside(Outside), Device(Device), Rx(Rx), Tx(Tx),
      OnReceived(Mcu, Device.rxc, [this] { return status() & RXC; }),
      OnEmpty(Mcu, Device.udrc, [this] { return status() & UDRE; }),
      OnSent(Mcu, Device.txc, [this] { return status() & TXC; }) {
  Mcu.takeWrites(Device.r_udr, [this](uint32_t Byte) { send(Byte); });
  Mcu.takeReads(Device.r_udr, [this] { return take(); });
  Mcu.takeReads(Device.r_ucsra, [this] { return status(); });
  Mcu.takeWrites(Device.r_ucsra, [this](uint32_t Bits) {
    this->Mcu.at(this->Device.r_ucsra) = Bits & U2X;
    HasSentAll &= !(Bits & TXC);
    updateInterrupts();
  });
  Mcu.takeWrites(Device.r_ucsrb, [this](uint32_t Bits) {
    this->Mcu.at(this->Device.r_ucsrb) = Bits;
    followControl();
  });
  Mcu.listen(&Device.txc.irq[AVR_INT_IRQ_RUNNING],
             [this](uint32_t IsRunning) { HasSentAll &= !IsRunning; });
  Mcu.listen(Outside.signalOf(Rx), [this](uint32_t) { seeLevel(); });
  Mcu.onReset([this] { reset(); });
  reset();
}

uint64_t USART::cyclesPerBit() const {
  uint64_t Divisor = 1 + (avr_regbit_get(Mcu.core(), Device.ubrrh) << 8 |
                          avr_regbit_get(Mcu.core(), Device.ubrrl));
  return Divisor * (isSet(Device.u2x) ? 8 : 16);
}

uint8_t USART::status() const {
  return (Mcu.at(Device.r_ucsra) & U2X) | (HasOverrun ? DOR : 0) |
         (!Received.empty() && Received.front().LacksStopBit ? FE : 0) |
         (Waiting ? 0 : UDRE) | (HasSentAll ? TXC : 0) |
         (Received.empty() ? 0 : RXC);
}

void USART::updateInterrupts() {
  for (LevelInterrupt *Each : {&OnReceived, &OnEmpty, &OnSent})
    Each->update();
}

/// The sender keeps its pin until the last byte has left.
void USART::followControl() {
  if (!Leaving)
    Outside.own(Tx,
                isSet(Device.txen) ? Pins::Owned::DrivenHigh : Pins::Owned::No);
  Outside.own(Rx, isSet(Device.rxen) ? Pins::Owned::AsInput : Pins::Owned::No);
  if (!isSet(Device.rxen)) {
    Mcu.cancel(Sampler);
    Sampled.reset();
    Received.clear();
    HasOverrun = false;
  }
  WasHigh = Outside.isHigh(Rx);
  updateInterrupts();
}

/// simavr starts with the sender on.
void USART::reset() {
  Mcu.at(Device.r_ucsrb) = Leaving = 0;
  Waiting.reset();
  HasSentAll = false;
  followControl();
}

void USART::send(uint8_t Byte) {
  if (Waiting || !isSet(Device.txen))
    return;
  if (OnByte)
    OnByte(Byte);
  Waiting = Byte;
  if (!Leaving)
    Mcu.scheduleClocked(sendBit(), Sender);
  updateInterrupts();
}

/// Gives the cycles until the next bit, or 0 if there is none.
uint64_t USART::sendBit() {
  if (Leaving <= 1 && !Waiting) {
    Leaving = 0;
    HasSentAll = true;
    followControl();
    return 0;
  }
  if (Leaving <= 1) {
    Leaving = 3 << StopBit | *std::exchange(Waiting, std::nullopt) << 1;
    updateInterrupts();
  }
  Outside.own(Tx,
              Leaving & 1 ? Pins::Owned::DrivenHigh : Pins::Owned::DrivenLow);
  Leaving >>= 1;
  return cyclesPerBit();
}

void USART::seeLevel() {
  bool IsHigh = Outside.isHigh(Rx);
  if (!std::exchange(WasHigh, IsHigh) || IsHigh || Sampled ||
      !isSet(Device.rxen) || Mcu.clocks() != Chip::Clocks::All)
    return;
  Sampled = 0;
  Mcu.scheduleClocked(cyclesPerBit() / 2, Sampler);
}

/// In the middle of a bit. Gives the cycles until the next, or 0.
uint64_t USART::sampleBit() {
  bool IsHigh = Outside.isHigh(Rx);
  unsigned Bit = std::exchange(Sampled, std::nullopt).value_or(0);
  if (Bit == 0 && IsHigh)
    return 0;
  if (Bit == StopBit) {
    Received.push_back({Arriving, !IsHigh});
    updateInterrupts();
    return 0;
  }
  if (Bit == 0 && Received.size() == MostReceived) {
    Received.pop_back();
    HasOverrun = true;
  }
  Arriving = Arriving >> 1 | IsHigh << 7;
  Sampled = Bit + 1;
  return cyclesPerBit();
}

uint8_t USART::take() {
  if (Received.empty())
    return 0;
  uint8_t Byte = Received.front().Byte;
  Received.pop_front();
  HasOverrun = false;
  updateInterrupts();
  return Byte;
}

std::list<USART> takeUSARTs(Chip &Mcu, Pins &Outside, bool WithFirst) {
  // Each sends on the pin after the one that it receives on.
  constexpr ChipPin PD0 = 3 * PinsPerPort, PE0 = 4 * PinsPerPort,
                    PH0 = 7 * PinsPerPort, PJ0 = 8 * PinsPerPort;
  constexpr std::array<ChipPin, 4> OfATmega2560 = {PE0, PD0 + 2, PH0, PJ0};
  std::list<USART> Taken;
  for (avr_uart_t *Device : Mcu.all<avr_uart_t>("uart")) {
    unsigned Unit = Device->name - '0';
    ChipPin Rx = Mcu.isLarge() ? OfATmega2560[Unit] : PD0;
    if (Unit || WithFirst)
      Taken.emplace(Unit ? Taken.end() : Taken.begin(), Mcu, Outside, *Device,
                    Rx, Rx + 1);
  }
  return Taken;
}

} // namespace biplanc
