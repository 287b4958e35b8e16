//===- Circuit.h - The wires round a board ----------------------*- C++ -*-===//

#ifndef BIPLANC_BENCH_CIRCUIT_H
#define BIPLANC_BENCH_CIRCUIT_H

#include "Bench/Clock.h"
#include "Bench/Wire.h"
#include "Board/Board.h"
#include <array>

namespace biplanc::bench {

inline constexpr unsigned HighestReading = 1023;

/// Something that a runner has to do to its board, or to know. The runners
/// take these numbers.
struct Effect {
  enum Kind : uint8_t {
    /// The outside of a pin is now this Drive.
    Pin,
    /// A channel of the ADC now has this reading.
    Analog,
    /// A byte has been typed at the console.
    Typed,
    /// The bench has this Interest in a pin.
    InterestInPin,
    /// And this in the console's output.
    InterestInConsole,
  };
  Kind What;
  uint8_t Index;
  uint16_t Value;
};

/// How soon the bench has to hear of a change.
enum class Interest : uint8_t { None, InOrder, AtOnce };

class I2CTarget;
class Waveforms;

/// All that a part can reach.
class Circuit {
public:
  explicit Circuit(const Board &Target);
  Circuit(const Circuit &) = delete;
  Circuit &operator=(const Circuit &) = delete;

  Wire &wire(ChipPin Pin) { return Wires[Pin]; }
  const Wire &wire(ChipPin Pin) const { return Wires[Pin]; }
  /// As the board's user would write it.
  std::string labelOf(ChipPin Pin) const;

  void setAnalog(uint8_t Channel, uint16_t Reading);

  const Board &Target;
  Clock Timeline;
  /// By their addresses.
  std::map<uint8_t, I2CTarget *> OnI2C;
  /// Whether any reading but the lowest two will be set.
  bool HasAnalog = false;
  /// Null unless the pins are being recorded.
  Waveforms *Record = nullptr;
  /// What the runner has yet to be given.
  std::vector<Effect> Effects;
  std::function<void(const Part &, const std::string &)> OnComplaint;

private:
  void noteChange(ChipPin Pin);

  std::array<Wire, UINT8_MAX + 1> Wires;
  std::array<Drive, UINT8_MAX + 1> KnownToRunner = {};
};

} // namespace biplanc::bench

#endif
