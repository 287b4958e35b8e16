//===- QemuInputs.cpp - Driving the nRF51's pins in QEMU ------------------===//

#include "Emulate/Qemu/QemuInputs.h"

using namespace llvm;

namespace biplanc {

static constexpr uint32_t RAMStart = 0x20000000, RAMBytes = 16384;
static constexpr uint32_t GPIOTE = RAMStart + RAMBytes, GPIOTEBytes = 4096;
static constexpr uint32_t Events = GPIOTE + 0x100, Configs = GPIOTE + 0x510;
static constexpr unsigned Channels = 4, Interrupt = 6;

void redirectGPIOTE(Firmware &Image) { Image.patch("bp_gpiote", GPIOTE); }

std::vector<std::string> optionsForGPIOTE() {
  return {"-global",
          "nrf51-soc.sram-size=" + std::to_string(RAMBytes + GPIOTEBytes)};
}

void driveInput(QemuProcess &Qemu, ChipPin Pin, std::optional<bool> High) {
  constexpr uint32_t EventMode = 1, ModeAndPin = 0x1F03, PinShift = 8;
  constexpr uint32_t Rising = 1 << 16, Falling = 2 << 16;
  uint32_t Before = Qemu.readDevice(NRF51PortInput);
  Qemu.drivePin(Pin, High);
  if (!((Qemu.readDevice(NRF51PortInput) ^ Before) >> Pin & 1))
    return;
  for (unsigned Channel = 0; Channel < Channels; ++Channel) {
    uint32_t Config = Qemu.readDevice(Configs + 4 * Channel);
    if ((Config & ModeAndPin) == (EventMode | Pin << PinShift) &&
        (Config & (Before >> Pin & 1 ? Falling : Rising)))
      Qemu.writeDevice(Events + 4 * Channel, 1);
  }
  // For a pin with no channel, the handler only looks at the level.
  Qemu.writeDevice(PendInterrupts, 1U << Interrupt);
}

} // namespace biplanc
