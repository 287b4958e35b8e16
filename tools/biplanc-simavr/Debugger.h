//===- Debugger.h - An AVR as gdb sees it -----------------------*- C++ -*-===//

#ifndef BIPLANC_TOOLS_BIPLANC_SIMAVR_DEBUGGER_H
#define BIPLANC_TOOLS_BIPLANC_SIMAVR_DEBUGGER_H

#include "Emulate/Gdb/GdbServer.h"
#include <set>
#include <sim_avr.h>

namespace biplanc {

class Debugger {
public:
  explicit Debugger(avr_t &Core) : Core(Core) {}

  GdbServer Server;

  /// Whether gdb wants the chip to stop in front of its next instruction.
  bool stopsHere() const { return Steps || Breakpoints.contains(Core.pc); }
  /// Serves gdb, and tells whether the run is to go on.
  bool serve(GdbServer::Signal Why);

private:
  std::string answer(llvm::StringRef Packet);
  std::string readRegisters() const;
  void writeRegisters(llvm::StringRef Bytes);
  /// Null where there is no memory.
  uint8_t *byteAt(uint32_t Address) const;

  avr_t &Core;
  std::set<uint32_t> Breakpoints;
  /// gdb finds the chip stopped at its reset.
  bool Steps = true;
};

} // namespace biplanc

#endif
