//===- Monitor.h - A terminal for a real board's console --------*- C++ -*-===//

#ifndef BIPLANC_FLASH_MONITOR_H
#define BIPLANC_FLASH_MONITOR_H

#include "Basic/ExitStatus.h"
#include "Basic/SourceMap.h"
#include "Flash/SerialPort.h"
#include "llvm/Support/Error.h"

namespace biplanc {

/// Joins the port to standard input and output until it closes, or the user
/// ends that. A run-time error is spelt out, and placed by \p Sources if it
/// can be.
llvm::Expected<ExitStatus> monitorPort(const SerialPort &Port,
                                       const SourceMap &Sources);

} // namespace biplanc

#endif
