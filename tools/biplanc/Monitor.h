//===- Monitor.h - What `monitor` and `flash --monitor` share ---*- C++ -*-===//

#ifndef BIPLANC_TOOLS_BIPLANC_MONITOR_H
#define BIPLANC_TOOLS_BIPLANC_MONITOR_H

#include "Compilation.h"
#include "Flash/SerialPort.h"

namespace biplanc {

/// Opens \p Path, or if that is empty the port that is found, at the rate of
/// the program's console.
llvm::Expected<SerialPort>
openConsole(const Request &R, const Compilation &Program, std::string Path);

ExitStatus showConsole(const Request &R, const Compilation &Program,
                       llvm::Expected<SerialPort> Port);

} // namespace biplanc

#endif
