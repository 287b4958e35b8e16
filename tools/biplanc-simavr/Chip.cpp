//===- Chip.cpp - A simulated AVR, as its peripherals see it --------------===//

#include "Chip.h"
#include "Core.h"

using namespace llvm;

namespace biplanc {

static avr_cycle_count_t runTimer(avr_t *, avr_cycle_count_t Due,
                                  void *Stored) {
  uint64_t Again = (*static_cast<Chip::Timer *>(Stored))();
  return Again ? Due + Again : 0;
}

avr_cycle_count_t Chip::runClocked(avr_t *Core, avr_cycle_count_t Due,
                                   void *Stored) {
  auto &[Mcu, Action] = *static_cast<ClockedTimer *>(Stored);
  Mcu.ClockedDue = Due;
  avr_cycle_count_t Next = runTimer(Core, Due, &Action);
  Mcu.ClockedDue.reset();
  return Next;
}

void Chip::schedule(uint64_t Cycles, Timer &Action) {
  avr_cycle_timer_register(&Core, Cycles, runTimer, &Action);
}

void Chip::scheduleClocked(uint64_t Cycles, ClockedTimer &Action) {
  avr_cycle_timer_register(&Core, Cycles, runClocked, &Action);
}

void Chip::cancel(Timer &Action) {
  avr_cycle_timer_cancel(&Core, runTimer, &Action);
}

void Chip::cancel(ClockedTimer &Action) {
  avr_cycle_timer_cancel(&Core, runClocked, &Action);
}

bool Chip::isClocked(const Alarm &Slot) { return Slot.timer == runClocked; }

std::vector<Chip::Alarm>
Chip::suspendTimers(function_ref<bool(const Alarm &)> IsWanted) {
  std::vector<Alarm> Suspended;
  for (const Alarm *Slot = Core.cycle_timers.timer; Slot; Slot = Slot->next)
    if (IsWanted(*Slot))
      Suspended.push_back(*Slot);
  for (Alarm &Slot : Suspended) {
    Slot.when -= std::min(Slot.when, now());
    avr_cycle_timer_cancel(&Core, Slot.timer, Slot.param);
  }
  return Suspended;
}

void Chip::resumeTimers(ArrayRef<Alarm> Suspended) {
  for (const Alarm &Slot : Suspended)
    avr_cycle_timer_register(&Core, Slot.when, Slot.timer, Slot.param);
}

void Chip::reset() {
  trace("reset");
  std::vector<Alarm> Ours =
      suspendTimers([](const Alarm &Slot) { return Slot.timer == runTimer; });
  resetCore(Core);
  resumeTimers(Ours);
  for (const std::function<void()> &Action : AfterReset)
    Action();
}

void Chip::setClocks(Clocks Now) {
  Running = Now;
  for (const std::function<void()> &Action : AfterClocksChange)
    Action();
}

void Chip::takeWrites(avr_io_addr_t Register, Listener Action) {
  Core.io[AVR_DATA_TO_IO(Register)].w = {
      &Listeners.emplace_back(std::move(Action)),
      [](avr_t *, avr_io_addr_t, uint8_t Bits, void *Stored) {
        (*static_cast<Listener *>(Stored))(Bits);
      }};
}

void Chip::takeReads(avr_io_addr_t Register, std::function<uint8_t()> Action) {
  Core.io[AVR_DATA_TO_IO(Register)].r = {
      &Readers.emplace_back(std::move(Action)),
      [](avr_t *, avr_io_addr_t, void *Stored) {
        return (*static_cast<std::function<uint8_t()> *>(Stored))();
      }};
}

} // namespace biplanc
