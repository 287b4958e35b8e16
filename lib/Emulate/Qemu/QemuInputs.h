//===- QemuInputs.h - Driving the nRF51's pins in QEMU ----------*- C++ -*-===//
//
// QEMU lacks GPIOTE, the device that notices edges. So the firmware is given
// some RAM beyond its own for that device's registers, and the run does the
// rest.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_EMULATE_QEMU_QEMUINPUTS_H
#define BIPLANC_EMULATE_QEMU_QEMUINPUTS_H

#include "Emulate/Qemu/QemuProcess.h"

namespace biplanc {

/// Has \p Image use that RAM.
void redirectGPIOTE(Firmware &Image);
/// The options with which QEMU has it.
std::vector<std::string> optionsForGPIOTE();

/// Drives a pin or lets it go, and raises the events and the interrupt that
/// GPIOTE would.
void driveInput(QemuProcess &Qemu, ChipPin Pin, std::optional<bool> High);

} // namespace biplanc

#endif
