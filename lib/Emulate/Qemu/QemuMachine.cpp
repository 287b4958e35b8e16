//===- QemuMachine.cpp - What differs between QEMU's machines -------------===//

#include "Emulate/Qemu/QemuMachine.h"

using namespace llvm;

namespace biplanc {

static constexpr QemuMachine Machines[] = {
    {.Name = "microbit",
     .SerialIndex = 0,
     .ReceivedRegister = 0x40002108,
     .ReceivedBits = 1,
     .ReceiverCapacity = 6,
     .SpareFlash = 0x3FC00,
     .SysTickHz = 16'000'000},
    {.Name = "stm32vldiscovery",
     .SerialIndex = 0,
     .ReceivedRegister = 0x40013800,
     .ReceivedBits = 1 << 5,
     .ReceiverCapacity = 1,
     .SpareFlash = 0x0801FC00,
     .SysTickHz = 24'000'000},
    {.Name = "netduinoplus2",
     .SerialIndex = 5,
     .ReceivedRegister = 0x40011400,
     .ReceivedBits = 1 << 5,
     .ReceiverCapacity = 1,
     .SpareFlash = 0x080FFC00,
     .SysTickHz = 168'000'000},
};

const QemuMachine *findQemuMachine(StringRef Name) {
  for (const QemuMachine &Machine : Machines)
    if (Machine.Name == Name)
      return &Machine;
  return nullptr;
}

} // namespace biplanc
