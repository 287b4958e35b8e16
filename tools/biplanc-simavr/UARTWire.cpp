//===- UARTWire.cpp - The wire to the chip's first UART -------------------===//

#include "UARTWire.h"

using namespace llvm;

namespace biplanc {

/// The chip buffers two bytes, and shifts in a third meanwhile.
static constexpr unsigned ReceiverCapacity = 3;

avr_uart_t *findFirstUART(avr_t *Core) {
  for (avr_io_t *Device = Core->io_port; Device; Device = Device->next)
    if (Device->irq_ioctl_get == AVR_IOCTL_UART_GETIRQ('0'))
      return reinterpret_cast<avr_uart_t *>(Device);
  return nullptr;
}

UARTWire::UARTWire(Chip &Mcu, avr_uart_t *UART, Console &Line, bool FlowControl)
    : Wire(FlowControl), Mcu(Mcu), Line(Line), UART(UART) {
  // By default simavr prints the output itself, sleeps when it is polled, and
  // starts with the transmitter on.
  UART->flags = 0;
  avr_regbit_clear(Mcu.core(), UART->txen);

  Mcu.listen(&UART->io.irq[UART_IRQ_OUTPUT], [this](uint32_t Value) {
    char Byte = char(Value);
    this->Mcu.trace("send " + Twine(Value));
    this->Line.write(StringRef(&Byte, 1));
  });
  Mcu.watch(UART->ubrrl.reg, [this](uint32_t) { followRate(); });
  Mcu.watch(UART->r_ucsrb, [this](uint32_t) { startReceiving(); });
  Mcu.onReset([this] {
    avr_regbit_clear(this->Mcu.core(), this->UART->txen);
    IsStarved = false;
  });
}

unsigned UARTWire::unreadBytes() const {
  return unsigned(UART->input.write - UART->input.read) % uart_fifo_fifo_size;
}

/// simavr's own figure counts a parity bit, whether there is one or not.
void UARTWire::followRate() {
  avr_t *Core = Mcu.core();
  uint32_t Divisor = 1 + (avr_regbit_get(Core, UART->ubrrh) << 8 |
                          avr_regbit_get(Core, UART->ubrrl));
  uint32_t CyclesPerBit = Divisor * (avr_regbit_get(Core, UART->u2x) ? 8 : 16);
  UART->cycles_per_byte = CyclesPerBit * BitsPerFrame;
  // simavr calls this for a read of the divisor too.
  if (std::exchange(TracedCyclesPerBit, CyclesPerBit) != CyclesPerBit)
    Mcu.trace("baud " + Twine(Core->frequency / CyclesPerBit));
}

void UARTWire::startReceiving() {
  if (IsReceiving || !avr_regbit_get(Mcu.core(), UART->rxen))
    return;
  IsReceiving = true;
  Mcu.after(1, [this] { return receiveByte(); });
}

/// Gives the cycles until the next byte, or 0 if there will be none.
uint64_t UARTWire::receiveByte() {
  bool HasRoom = avr_regbit_get(Mcu.core(), UART->rxen) &&
                 Mcu.clocks() == Chip::Clocks::All &&
                 unreadBytes() < ReceiverCapacity;
  if (HasRoom || !FlowControl) {
    std::optional<uint8_t> Byte = Line.read();
    if (Byte && HasRoom) {
      avr_raise_irq(&UART->io.irq[UART_IRQ_INPUT], *Byte);
      IsStarved = false;
    } else if (Byte) {
      Mcu.trace("lose " + Twine(unsigned(*Byte)));
    }
  }
  return Line.inputHasEnded() ? 0 : UART->cycles_per_byte;
}

} // namespace biplanc
