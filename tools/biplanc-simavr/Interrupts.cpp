//===- Interrupts.cpp - When an AVR's interrupts come ---------------------===//

#include "Interrupts.h"
#include "llvm/Support/WithColor.h"
#include <avr_ioport.h>
#include <avr_timer.h>
#include <map>

using namespace llvm;

namespace biplanc {

/// simavr would leave it in its queue, which then fills up and loses others.
static void dequeue(avr_t &Core, avr_int_vector_t &Vector) {
  constexpr unsigned Size = avr_int_pending_fifo_size;
  avr_int_pending_t &Queue = Core.interrupts.pending;
  unsigned Kept = Queue.read;
  for (unsigned Place = Kept; Place != Queue.write; Place = (Place + 1) % Size)
    if (Queue.buffer[Place] != &Vector)
      Queue.buffer[std::exchange(Kept, (Kept + 1) % Size)] =
          Queue.buffer[Place];
  Queue.write = Kept;
  if (Queue.read == Kept && Core.interrupt_state > 0)
    Core.interrupt_state = 0;
  Vector.pending = 0;
}

void withdraw(avr_t &Core, avr_int_vector_t &Vector) {
  dequeue(Core, Vector);
  avr_clear_interrupt(&Core, &Vector);
}

/// Writing 1 to a flag clears it, and leaves the others alone. A flag that was
/// set while its interrupt was masked raises that once it is not.
void correctFlags(Chip &Mcu) {
  avr_t *Core = Mcu.core();
  std::map<avr_io_addr_t, std::vector<avr_int_vector_t *>> ByFlags, ByMasks;
  auto Add = [&](avr_int_vector_t &Vector) {
    if (!Vector.vector || !Vector.raised.reg)
      return;
    ByFlags[Vector.raised.reg].push_back(&Vector);
    ByMasks[Vector.enable.reg].push_back(&Vector);
  };
  for (avr_timer_t *Timer : Mcu.all<avr_timer_t>("timer")) {
    Add(Timer->overflow);
    Add(Timer->icr);
    for (avr_timer_comp_t &Unit : Timer->comp)
      Add(Unit.interrupt);
  }
  for (avr_ioport_t *Port : Mcu.all<avr_ioport_t>("port"))
    Add(Port->pcint);
  for (avr_extint_t *Device : Mcu.all<avr_extint_t>("extint"))
    for (auto &Line : Device->eint)
      Add(Line.vector);

  for (auto &[Register, Vectors] : ByFlags)
    Mcu.takeWrites(Register, [Core, Vectors](uint32_t Bits) {
      for (avr_int_vector_t *Vector : Vectors)
        if (Bits >> Vector->raised.bit & 1)
          withdraw(*Core, *Vector);
    });
  for (auto &[Register, Vectors] : ByMasks)
    Mcu.watch(Register, [Core, Vectors](uint32_t) {
      for (avr_int_vector_t *Vector : Vectors)
        if (!avr_regbit_get(Core, Vector->enable))
          dequeue(*Core, *Vector);
        else if (avr_regbit_get(Core, Vector->raised))
          avr_raise_interrupt(Core, Vector);
    });
}

LevelInterrupt::LevelInterrupt(Chip &Mcu, avr_int_vector_t &Vector,
                               std::function<bool()> Holds)
    : Mcu(Mcu), Vector(Vector), Holds(std::move(Holds)) {
  Mcu.listen(&Vector.irq[AVR_INT_IRQ_RUNNING], [this](uint32_t IsRunning) {
    if (!IsRunning)
      update();
  });
  Mcu.watch(Vector.enable.reg, [this](uint32_t) { update(); });
  Mcu.onClocksChange([this] { update(); });
}

void LevelInterrupt::update() {
  avr_t *Core = Mcu.core();
  bool IsDue = avr_regbit_get(Core, Vector.enable) && Holds();
  if (std::exchange(IsRaised, IsDue) && !IsDue)
    dequeue(*Core, Vector);
  if (!IsDue)
    return;
  // The level sets no flag.
  avr_regbit_t Flag = std::exchange(Vector.raised, {});
  avr_raise_interrupt(Core, &Vector);
  Vector.raised = Flag;
}

ExternalInterrupt::ExternalInterrupt(Chip &Mcu, avr_extint_t &Device,
                                     unsigned Number)
    : Mcu(Mcu), Device(Device), Number(Number),
      WhileLow(Mcu, Device.eint[Number].vector,
               [this] { return sense() == LowLevel && IsHigh == false; }) {
  auto &Line = Device.eint[Number];
  avr_irq_t *Pin = avr_io_getirq(Mcu.core(), Line.port_ioctl, Line.port_pin);
  avr_unconnect_irq(Pin, &Device.io.irq[Number]);
  Mcu.listen(Pin, [this](uint32_t Level) { see(Level & 1); });
  Mcu.watch(Line.isc[0].reg, [this](uint32_t) { WhileLow.update(); });
}

ExternalInterrupt::Sense ExternalInterrupt::sense() const {
  return Sense(avr_regbit_get_array(Mcu.core(), Device.eint[Number].isc, 2));
}

/// The ATmega2560's data sheet says so of its first four. The ATmega328P's
/// does not, but that chip is known to wake on an edge.
bool ExternalInterrupt::seesEdgesWithNoClock() const {
  return !Mcu.isTiny() && Number < 4;
}

void ExternalInterrupt::see(bool High) {
  bool IsEdge = std::exchange(IsHigh, High).value_or(false) != High;
  WhileLow.update();
  if (!IsEdge || (sense() != Change && sense() != (High ? Rising : Falling)))
    return;
  avr_int_vector_t &Vector = Device.eint[Number].vector;
  if (Mcu.clocks() == Chip::Clocks::All || seesEdgesWithNoClock())
    avr_raise_interrupt(Mcu.core(), &Vector);
  else if (avr_regbit_get(Mcu.core(), Vector.enable) &&
           !std::exchange(HasNotedMissedEdge, true))
    WithColor::note(errs(), "biplanc")
        << "an edge on INT" << Number
        << " does not wake the chip from this sleep mode; use a pin that has "
           "a pin change interrupt\n";
}

std::list<ExternalInterrupt> takeExternalInterrupts(Chip &Mcu) {
  std::list<ExternalInterrupt> Lines;
  for (avr_extint_t *Device : Mcu.all<avr_extint_t>("extint")) {
    // That would bring simavr's own back.
    Device->io.reset = nullptr;
    for (unsigned Number = 0; Number < EXTINT_COUNT; ++Number)
      if (Device->eint[Number].port_ioctl)
        Lines.emplace_back(Mcu, *Device, Number);
  }
  return Lines;
}

} // namespace biplanc
