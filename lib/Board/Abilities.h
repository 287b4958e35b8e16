//===- Abilities.h - What each chip's runtime can do ------------*- C++ -*-===//

#ifndef BIPLANC_BOARD_ABILITIES_H
#define BIPLANC_BOARD_ABILITIES_H

#include "Board/Board.h"
#include "runtime/capacities.h"
#include "llvm/ADT/ArrayRef.h"

namespace biplanc {

/// Those that not every chip has.
enum class Ability : uint8_t {
  PullDown,
  InternalReference,
  ExternalReference,
  Pixels,
  StoppingWatchdog,
};

bool isAble(const Board &Target, Ability Wanted);

/// The timers of which `pulse write` needs one to itself, the best first. None,
/// on a chip where it has an alarm of its own.
llvm::ArrayRef<uint8_t> pulseTimers(const Board &Target);

/// Whether the console, which is then in software, takes Timer 0.
bool consoleTakesTimer(const Board &Target);

/// The pin of an `EXTERNAL` reference, unless that has one to itself.
ChipPin sharedReferencePin(const Board &Target);

/// INT0 and INT1 see no edge in deep sleep, so their pins' other interrupts are
/// taken where there are any.
void preferLinesThatWake(PinUnits &Lines, const Board &Target,
                         bool ReadsConsole);

/// An AVR's PWM outputs are numbered by their timers.
inline constexpr unsigned OutputsPerTimer = 4;

inline constexpr int64_t LongestWatchdogMs = 8000;
inline constexpr int64_t SlowestUARTBaud = 300, FastestUARTBaud = 1'000'000;

/// The host's ports are all in software, and do whatever a board's can.
inline int64_t fastestSoftwareBaud(const Board &Target) {
  return Target.isHost() ? FastestUARTBaud : 19200;
}
inline unsigned mostSoftwarePorts(const Board &Target) {
  return Target.isHost() ? MOST_PORTS : MOST_SOFTWARE_PORTS;
}

} // namespace biplanc

#endif
