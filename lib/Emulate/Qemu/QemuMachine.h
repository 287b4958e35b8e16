//===- QemuMachine.h - What differs between QEMU's machines -----*- C++ -*-===//

#ifndef BIPLANC_EMULATE_QEMU_QEMUMACHINE_H
#define BIPLANC_EMULATE_QEMU_QEMUMACHINE_H

#include "llvm/ADT/StringRef.h"
#include <cstdint>

namespace biplanc {

struct QemuMachine {
  llvm::StringLiteral Name;
  /// Which of QEMU's serial ports the console's UART is.
  unsigned SerialIndex;
  /// A register with bits that are set while that UART holds unread bytes.
  uint32_t ReceivedRegister, ReceivedBits;
  unsigned ReceiverCapacity;
  /// The last kilobyte of flash, which a run may borrow.
  uint32_t SpareFlash;
  /// The rate of SysTick, whatever clock the firmware sets up.
  uint32_t SysTickHz;

  /// Their runtime has SysTick, which the nRF51's leaves to the run.
  bool isSTM32() const { return Name != "microbit"; }
};

/// Registers that every Cortex-M has.
enum SystemRegister : uint32_t {
  SysTickControl = 0xE000E010,
  SysTickReload = 0xE000E014,
  EnableInterrupts = 0xE000E100,
  PendInterrupts = 0xE000E200,
  VectorTableOffset = 0xE000ED08,
  /// The two that the marks read: see runtime/cortex-m/cortex-m.h.
  ReadByMarks = 0xE000ED00,
  ReadByPollMarks = 0xE000ED14,
};

constexpr unsigned HardFaultSlot = 3;
constexpr uint32_t NRF51PortInput = 0x50000510;

/// Null for a machine that biplanc cannot drive.
const QemuMachine *findQemuMachine(llvm::StringRef Name);

} // namespace biplanc

#endif
