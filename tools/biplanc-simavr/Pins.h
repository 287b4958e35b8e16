//===- Pins.h - Driving and tracing the chip's pins -------------*- C++ -*-===//

#ifndef BIPLANC_SIMAVR_PINS_H
#define BIPLANC_SIMAVR_PINS_H

#include "Bench/Wire.h"
#include "Board/Board.h"
#include "Chip.h"
#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"
#include <avr_adc.h>
#include <avr_ioport.h>
#include <map>
#include <optional>
#include <string>

namespace biplanc {

class Pins {
public:
  explicit Pins(Chip &Mcu);
  Pins(const Pins &) = delete;
  Pins &operator=(const Pins &) = delete;

  /// Takes a setting such as PD2=1, or ADC0=512@20 to take effect after 20 ms.
  llvm::Error addSetting(llvm::StringRef Whole);

  /// Drives a pin from outside, from now on.
  void hold(ChipPin Pin, bool High);
  /// The same for the bench. Of the two, the one that pulls low wins.
  void holdForBench(ChipPin Pin, bench::Drive How);
  void setReading(uint8_t Channel, uint16_t Reading);

  /// What a bus's controller makes of a pin, whatever the port says.
  enum class Owned : uint8_t {
    No,
    AsInput,
    DrivenLow,
    DrivenHigh,
    LowIfOutput,
    HighIfOutput
  };
  void own(ChipPin Pin, Owned How);
  void ownForI2C(ChipPin Pin, Owned How);
  /// A pin that floats counts as high.
  bool isHigh(ChipPin Pin) const;
  bool isLowInput(ChipPin Pin) const;
  /// Raised when the level may have changed.
  avr_irq_t *signalOf(ChipPin Pin) const;

  using Watcher = std::function<void(ChipPin, bench::Drive, bool IsI2C)>;
  /// Tells \p Each of the chip's side of each pin that changes, and then calls
  /// \p After once for all that have changed together.
  void watch(Watcher Each, std::function<void()> After);

private:
  /// Some of a port's pins, and a bit for each of those.
  struct Overlay {
    uint8_t Mask = 0, Bits = 0;

    void set(uint8_t Pins, std::optional<bool> Bit) {
      Mask = (Mask & ~Pins) | (Bit ? Pins : 0);
      Bits = (Bits & ~Pins) | (Bit == true ? Pins : 0);
    }
    uint8_t over(uint8_t Below) const {
      return (Below & ~Mask) | (Bits & Mask);
    }
  };

  struct Port {
    uint8_t Directions = 0, Outputs = 0, OfI2C = 0;
    /// The levels that are driven from outside.
    Overlay Held, HeldByBench;
    /// What the timers and the buses' controllers put in the port's place.
    Overlay Pulsed, OwnedDirections, OwnedLevels;

    uint8_t directions() const { return OwnedDirections.over(Directions); }
    /// Of an input, this is its pull-up.
    uint8_t levels() const {
      return (OwnedLevels.over(Pulsed.over(Outputs)) & directions()) |
             (Outputs & ~directions());
    }
    Overlay outside() const {
      uint8_t Mask = Held.Mask | HeldByBench.Mask;
      return {Mask, uint8_t(Held.over(Mask) & HeldByBench.over(Mask))};
    }
    uint8_t highPins() const {
      return (levels() & directions()) |
             (outside().over(UINT8_MAX) & ~directions());
    }
  };

  void connect(avr_ioport_t &Device, unsigned Index);
  void reset(avr_ioport_t &Device, unsigned Index);
  void hold(ChipPin Pin, std::optional<bool> High, Overlay Port::*By);
  void findChannels();
  void followTimers();
  /// Reports what \p Change does to a port, which is 0 for A.
  void update(unsigned Index, llvm::function_ref<void(Port &)> Change);

  Chip &Mcu;
  Watcher OnChange;
  std::function<void()> AfterChanges;
  std::map<unsigned, Port> Ports;
  std::map<unsigned, avr_adc_mux_t *> Channels;
};

} // namespace biplanc

#endif
