//===- Chip.h - A simulated AVR, as its peripherals see it ------*- C++ -*-===//

#ifndef BIPLANC_SIMAVR_CHIP_H
#define BIPLANC_SIMAVR_CHIP_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/Twine.h"
#include "llvm/Support/MathExtras.h"
#include "llvm/Support/raw_ostream.h"
#include <cstdint>
#include <functional>
#include <list>
#include <optional>
#include <ratio>
#include <sim_avr.h>
#include <vector>

namespace biplanc {

/// Wraps simavr's callbacks, and keeps the trace of what the chip does.
class Chip {
public:
  using Timer = std::function<uint64_t()>;
  using Listener = std::function<void(uint32_t)>;
  using Alarm = avr_cycle_timer_slot_t;
  struct ClockedTimer {
    Chip &Mcu;
    Timer Action;
  };
  /// Which of the devices have their clock. All do in idle mode.
  enum class Clocks : uint8_t { All, OfADC, None };

  /// \p Trace may be null.
  Chip(avr_t &Core, llvm::raw_ostream *Trace) : Core(Core), Trace(Trace) {}

  avr_t *core() const { return &Core; }
  uint64_t now() const { return Core.cycle; }
  uint64_t cyclesIn(uint64_t Ms) const {
    return llvm::SaturatingMultiply<uint64_t>(Ms, Core.frequency) / 1000;
  }

  /// The time of what is happening. A bus's edge may fall within an
  /// instruction.
  uint64_t nanoseconds() const {
    return instant() / Core.frequency * std::nano::den +
           instant() % Core.frequency * std::nano::den / Core.frequency;
  }

  /// Until the first cycle that is not before that time, and at least 1.
  uint64_t cyclesUntil(uint64_t Nanoseconds) const {
    uint64_t Cycle =
        Nanoseconds / std::nano::den * Core.frequency +
        llvm::divideCeil(Nanoseconds % std::nano::den * Core.frequency,
                         std::nano::den);
    return Cycle > now() ? Cycle - now() : 1;
  }

  /// By its address in RAM.
  uint8_t &at(avr_io_addr_t Register) const { return Core.data[Register]; }
  bool isTiny() const {
    return llvm::StringRef(Core.mmcu).starts_with("attiny");
  }
  /// Whether it is the Mega's chip, with its further ports.
  bool isLarge() const { return Core.eind; }

  /// simavr's devices of this kind.
  template <typename T> llvm::SmallVector<T *> all(llvm::StringRef Kind) const {
    llvm::SmallVector<T *> Found;
    for (avr_io_t *Device = Core.io_port; Device; Device = Device->next)
      if (Kind == Device->kind)
        Found.push_back(reinterpret_cast<T *>(Device));
    return Found;
  }
  /// The first of those, or null.
  template <typename T> T *find(llvm::StringRef Kind) const {
    llvm::SmallVector<T *> Found = all<T>(Kind);
    return Found.empty() ? nullptr : Found.front();
  }

  /// Calls \p Action after \p Cycles, and again after as many as it returns,
  /// until that is 0. Neither a reset nor a sleep affects it.
  void after(uint64_t Cycles, Timer Action) {
    schedule(Cycles, Timers.emplace_back(std::move(Action)));
  }
  /// The same for an action that the caller keeps, and may start many times.
  void schedule(uint64_t Cycles, Timer &Action);
  /// The same for one that the chip's clock drives: a reset ends it, and a deep
  /// sleep holds it up.
  void scheduleClocked(uint64_t Cycles, ClockedTimer &Action);
  void cancel(Timer &Action);
  void cancel(ClockedTimer &Action);

  /// Takes out the timers for which \p IsWanted holds, with the cycles that
  /// each has left as its `when`.
  std::vector<Alarm>
  suspendTimers(llvm::function_ref<bool(const Alarm &)> IsWanted);
  void resumeTimers(llvm::ArrayRef<Alarm> Suspended);
  static bool isClocked(const Alarm &Slot);

  /// Resets the chip, but not RAM or the time.
  void reset();
  /// Calls \p Action after each reset but the first.
  void onReset(std::function<void()> Action) {
    AfterReset.push_back(std::move(Action));
  }

  Clocks clocks() const { return Running; }
  void setClocks(Clocks Now);
  void onClocksChange(std::function<void()> Action) {
    AfterClocksChange.push_back(std::move(Action));
  }

  /// Has \p Action take the firmware's accesses to a register, in simavr's
  /// place.
  /// @{
  void takeWrites(avr_io_addr_t Register, Listener Action);
  void takeReads(avr_io_addr_t Register, std::function<uint8_t()> Action);
  /// @}

  /// Calls \p Action with each value that simavr puts on \p Signal.
  void listen(avr_irq_t *Signal, Listener Action) {
    avr_irq_register_notify(
        Signal,
        [](avr_irq_t *, uint32_t Value, void *Stored) {
          (*static_cast<Listener *>(Stored))(Value);
        },
        &Listeners.emplace_back(std::move(Action)));
  }

  /// Calls \p Action after the firmware has touched the register.
  void watch(avr_io_addr_t Register, Listener Action) {
    listen(avr_iomem_getirq(&Core, Register, nullptr, AVR_IOMEM_IRQ_ALL),
           std::move(Action));
  }

  void trace(const llvm::Twine &Event) {
    if (Trace)
      *Trace << instant() << ' ' << Event << '\n';
  }
  bool isTraced() const { return Trace; }

private:
  static avr_cycle_count_t runClocked(avr_t *, avr_cycle_count_t Due,
                                      void *Stored);
  uint64_t instant() const { return ClockedDue.value_or(now()); }

  avr_t &Core;
  llvm::raw_ostream *Trace;
  std::list<Timer> Timers;
  std::list<Listener> Listeners;
  std::list<std::function<uint8_t()>> Readers;
  std::vector<std::function<void()>> AfterReset, AfterClocksChange;
  Clocks Running = Clocks::All;
  /// While a clocked timer runs, the cycle for which it was set.
  std::optional<uint64_t> ClockedDue;
};

} // namespace biplanc

#endif
