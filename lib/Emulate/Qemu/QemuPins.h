//===- QemuPins.h - The pins' changes, from QEMU's log ----------*- C++ -*-===//
//
// The log has no times, but it has a line for each of SysTick's periods. On an
// STM32 those that the firmware hears of are counted, since QEMU lets two pass
// in each sleep. Its ports are not emulated, and show only as ignored writes.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_EMULATE_QEMU_QEMUPINS_H
#define BIPLANC_EMULATE_QEMU_QEMUPINS_H

#include "Emulate/Qemu/QemuMachine.h"
#include "llvm/Support/Error.h"
#include <string>
#include <vector>

namespace biplanc {

/// The options that have QEMU write \p QemuLog.
std::vector<std::string> optionsToLogPins(const QemuMachine &Machine,
                                          llvm::StringRef QemuLog);

llvm::Error convertToPinLog(const QemuMachine &Machine, llvm::StringRef QemuLog,
                            llvm::StringRef PinLogFile);

} // namespace biplanc

#endif
