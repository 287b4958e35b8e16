//===- Simulation.h - One run of an image in simavr -------------*- C++ -*-===//

#ifndef BIPLANC_SIMAVR_SIMULATION_H
#define BIPLANC_SIMAVR_SIMULATION_H

#include "BenchLink.h"
#include "Debugger.h"
#include "Emulate/Ending.h"
#include "Emulate/Firmware.h"
#include "Process/Console.h"
#include "Sleep.h"
#include "Watchdog.h"
#include "Wire.h"
#include <optional>
#include <vector>

namespace biplanc {

class Simulation {
public:
  Simulation(Chip &Mcu, const Firmware &Image, Console &Line, Wire &Serial,
             BenchLink &Bench, Debugger *User);

  Ending run(std::optional<uint64_t> TimeLimitMs);

  uint16_t lowestStackPointer() const { return LowestStack; }
  bool watchdogIsArmed() const { return Dog.isArmed(); }

private:
  void startHeartbeat();
  void crash(const llvm::Twine &Cause);
  void passMark(Mark Kind);
  void serveGdb(GdbServer::Signal Why);
  void checkInput();
  void checkBench();
  void checkStack();
  bool isAboutToSetStackPointer() const;
  void fallAsleep();
  void passTime();
  void step();

  Chip &Mcu;
  avr_t &Core;
  const Firmware &Image;
  Console &Line;
  Wire &Serial;
  BenchLink &Bench;
  /// Null unless gdb is attached.
  Debugger *User;
  Watchdog Dog{Mcu};
  Sleep Sleeper{Mcu};

  /// By word of the image.
  std::vector<std::optional<Mark>> Marks;
  /// The first byte of RAM after the variables.
  uint16_t VariablesEnd;
  uint16_t LowestStack;
  /// The address of the instruction that ran last.
  uint32_t LastAddress = 0;
  bool IsHalting = false, HasOutlastedHalt = false;
  std::optional<Ending> End;
};

} // namespace biplanc

#endif
