//===- Pins.cpp - Driving and tracing the chip's pins ---------------------===//

#include "Pins.h"
#include <avr_ioport.h>
#include <avr_timer.h>

using namespace llvm;

namespace biplanc {

/// There is no port I.
static constexpr StringRef PortNames = "ABCDEFGHJKL";
static constexpr unsigned PinsPerPort = 8;
static constexpr unsigned HighestReading = 1023;

static avr_irq_t *portSignal(const Chip &Mcu, char Name, unsigned Index) {
  return avr_io_getirq(Mcu.core(), AVR_IOCTL_IOPORT_GETIRQ(Name), int(Index));
}

static StringRef pinState(uint8_t Directions, uint8_t Outputs, unsigned Bit) {
  bool IsSet = Outputs >> Bit & 1;
  if (Directions >> Bit & 1)
    return IsSet ? "high" : "low";
  return IsSet ? "pull-up" : "floating";
}

/// The chip's own references, as readings against a supply of 5 V.
static unsigned stepsIn(unsigned Millivolts) {
  return Millivolts * HighestReading / 5000;
}

/// simavr keeps voltages for only eight channels, so each becomes what it calls
/// a reference, which holds its own.
void Pins::findChannels() {
  for (avr_io_t *Device = Mcu.core()->io_port; Device; Device = Device->next) {
    if (Device->irq_ioctl_get != AVR_IOCTL_ADC_GETIRQ)
      continue;
    auto *ADC = reinterpret_cast<avr_adc_t *>(Device);
    for (uint16_t &Reference : ADC->ref_values)
      if (Reference > ADC_VREF_AVCC)
        Reference = stepsIn(Reference);
    for (avr_adc_mux_t &Input : ADC->muxmode) {
      if (Input.kind == ADC_MUX_REF)
        Input.src = stepsIn(Input.src);
      if (Input.kind != ADC_MUX_SINGLE)
        continue;
      Channels[Input.src] = &Input;
      Input.kind = ADC_MUX_REF;
      Input.src = 0;
    }
  }
}

Pins::Pins(Chip &Mcu, StringRef LogFile) : Mcu(Mcu), Log(LogFile) {
  // simavr takes millivolts. With this supply, each is one step of the ADC.
  avr_t *Core = Mcu.core();
  Core->vcc = Core->avcc = Core->aref = HighestReading;
  findChannels();

  for (avr_ioport_t *Device : Mcu.all<avr_ioport_t>("port"))
    connect(*Device, PortNames.find(Device->name));
  if (Mcu.isTraced() || Log.isOn())
    followTimers();
}

void Pins::connect(avr_ioport_t &Device, unsigned Index) {
  const Port &State = Ports[Index];
  Mcu.listen(&Device.io.irq[IOPORT_IRQ_DIRECTION_ALL],
             [this, Index](uint32_t Bits) {
               update(Index, [&](Port &P) { P.Directions = Bits; });
             });
  Mcu.listen(&Device.io.irq[IOPORT_IRQ_REG_PORT], [this, Index](uint32_t Bits) {
    update(Index, [&](Port &P) { P.Outputs = Bits; });
  });
  Mcu.takeReads(Device.r_pin, [this, &Device, &State] {
    uint8_t Plain =
        Overlay{State.Directions, State.Outputs}.over(Mcu.at(Device.r_pin));
    uint8_t OfBuses = State.OwnedDirections.Mask |
                      (State.OwnedLevels.Mask & State.Directions);
    return Overlay{OfBuses, State.highPins()}.over(Plain);
  });
  Mcu.onReset([this, &Device, Index] { reset(Device, Index); });
}

/// simavr clears the registers, but neither tells of that nor looks at the
/// pins.
void Pins::reset(avr_ioport_t &Device, unsigned Index) {
  avr_irq_t *Signals = Device.io.irq;
  update(Index, [](Port &P) {
    P.Directions = P.Outputs = P.Pulsed.Mask = P.Pulsed.Bits = 0;
  });
  avr_raise_irq(&Signals[IOPORT_IRQ_DIRECTION_ALL], 0);
  avr_raise_irq(&Signals[IOPORT_IRQ_REG_PORT], 0);
  // What is not driven has lost its pull-up, and reads as it did at power-on.
  uint8_t Levels = Mcu.at(Device.r_pin) = Ports[Index].outside().over(0);
  for (unsigned Bit = 0; Bit < PinsPerPort; ++Bit)
    if (!(Signals[Bit].flags & IRQ_FLAG_INIT))
      avr_raise_irq(&Signals[Bit], Levels >> Bit & 1);
}

void Pins::followTimers() {
  avr_t *Core = Mcu.core();
  std::map<unsigned, unsigned> PortAt;
  for (avr_ioport_t *Device : Mcu.all<avr_ioport_t>("port"))
    PortAt[Device->r_port] = PortNames.find(Device->name);
  for (avr_io_t *Device = Core->io_port; Device; Device = Device->next) {
    if (StringRef(Device->kind) != "timer")
      continue;
    for (auto [Unit, Compare] :
         enumerate(reinterpret_cast<avr_timer_t *>(Device)->comp)) {
      if (!Compare.com_pin.reg || !Compare.com.reg)
        continue;
      unsigned Index = PortAt[Compare.com_pin.reg];
      uint8_t Mask = 1 << Compare.com_pin.bit;
      Mcu.watch(Compare.com.reg,
                [this, Index, Mask, Mode = Compare.com](uint32_t) {
                  bool IsOn = avr_regbit_get(Mcu.core(), Mode);
                  update(Index, [&](Port &P) {
                    P.Pulsed.Mask = (P.Pulsed.Mask & ~Mask) | (IsOn ? Mask : 0);
                  });
                });
      Mcu.listen(&Device->irq[TIMER_IRQ_OUT_COMP + Unit],
                 [this, Index, Mask](uint32_t Level) {
                   update(Index, [&](Port &P) {
                     P.Pulsed.Bits =
                         (P.Pulsed.Bits & ~Mask) | (Level & 1 ? Mask : 0);
                   });
                 });
    }
  }
}

void Pins::update(unsigned Index, function_ref<void(Port &)> Change) {
  Port &Now = Ports[Index];
  const Port Before = Now;
  Change(Now);
  if (!Mcu.isTraced() && !Log.isOn() && !Watcher)
    return;
  for (unsigned Bit = 0; Bit < PinsPerPort; ++Bit) {
    ChipPin Pin = Index * PinsPerPort + Bit;
    StringRef State = pinState(Now.directions(), Now.levels(), Bit);
    if (State != pinState(Before.directions(), Before.levels(), Bit)) {
      Mcu.trace("P" + Twine(PortNames[Index]) + Twine(Bit) + " " + State);
      if (Watcher)
        Watcher(Pin, State != "low");
    }
    // A part may have answered by now.
    if ((Now.outside().Mask & ~Now.directions()) >> Bit & 1)
      State = Now.highPins() >> Bit & 1 ? "high" : "low";
    Log.add(Mcu.nanoseconds(), Pin,
            State == "floating" ? Floating
            : State == "low"    ? Low
                                : High);
  }
}

Expected<PinSetting> Pins::parse(StringRef Whole) const {
  auto [Text, Time] = Whole.split('@');
  std::optional<uint64_t> Us = Whole.contains('@') ? parseTime(Time) : 0;
  PinSetting Change = {.Us = Us.value_or(0),
                       .IsAnalog = Text.consume_front("ADC")};
  size_t Port = Change.IsAnalog || !Text.consume_front("P")
                    ? StringRef::npos
                    : PortNames.find(Text.take_front());
  if (!Change.IsAnalog)
    Text = Text.substr(1);
  if (Text.consumeInteger(10, Change.Index) || !Text.consume_front("=") ||
      Text.consumeInteger(10, Change.Value) || !Us || !Text.empty() ||
      !(Change.IsAnalog ? Channels.contains(Change.Index)
                        : Ports.contains(Port) && Change.Index < PinsPerPort) ||
      Change.Value > (Change.IsAnalog ? HighestReading : 1))
    return createStringError("cannot set '" + Whole +
                             "'; write one of the chip's pins as PD2=1, or "
                             "a channel as ADC0=1023, then any time as @MS");
  if (!Change.IsAnalog)
    Change.Index += Port * PinsPerPort;
  return Change;
}

static uint8_t maskOf(ChipPin Pin) { return 1 << Pin % PinsPerPort; }

void Pins::hold(ChipPin Pin, bool High, Overlay Port::*By) {
  unsigned Index = Pin / PinsPerPort;
  if (!Ports.contains(Index))
    return;
  update(Index, [&](Port &P) { (P.*By).set(maskOf(Pin), High); });
  // Without this, the pull-up would win at the next write to the port.
  char Name = PortNames[Index];
  const Port &State = Ports[Index];
  auto [Mask, Levels] = State.outside();
  avr_ioport_external_t Outside = {static_cast<unsigned>(Name), Mask, Levels};
  avr_ioctl(Mcu.core(), AVR_IOCTL_IOPORT_SET_EXTERNAL(Name), &Outside);
  if (!(State.Directions & maskOf(Pin)))
    avr_raise_irq(portSignal(Mcu, Name, Pin % PinsPerPort),
                  bool(Levels & maskOf(Pin)));
}

void Pins::hold(ChipPin Pin, bool High) { hold(Pin, High, &Port::Held); }

void Pins::holdForPart(ChipPin Pin, bool High) {
  hold(Pin, High, &Port::HeldByParts);
}

void Pins::own(ChipPin Pin, Owned How) {
  std::optional<bool> IsOutput, Level;
  if (How == Owned::AsInput || How == Owned::DrivenLow ||
      How == Owned::DrivenHigh)
    IsOutput = How != Owned::AsInput;
  if (How != Owned::No && How != Owned::AsInput)
    Level = How == Owned::HighIfOutput || How == Owned::DrivenHigh;
  update(Pin / PinsPerPort, [&](Port &P) {
    P.OwnedDirections.set(maskOf(Pin), IsOutput);
    P.OwnedLevels.set(maskOf(Pin), Level);
  });
}

bool Pins::isHigh(ChipPin Pin) const {
  return Ports.at(Pin / PinsPerPort).highPins() & maskOf(Pin);
}

bool Pins::isLowInput(ChipPin Pin) const {
  return !(Ports.at(Pin / PinsPerPort).directions() & maskOf(Pin)) &&
         !isHigh(Pin);
}

avr_irq_t *Pins::signalOf(ChipPin Pin) const {
  return portSignal(Mcu, PortNames[Pin / PinsPerPort], Pin % PinsPerPort);
}

void Pins::apply(const PinSetting &Change) {
  if (!Change.IsAnalog)
    hold(Change.Index, Change.Value);
  else if (auto Channel = Channels.find(Change.Index);
           Channel != Channels.end())
    Channel->second->src = Change.Value;
}

/// Gives the cycles until the next setting, or 0 if there is none.
uint64_t Pins::applyDueSettings() {
  uint64_t Due = Pending.begin()->first;
  while (!Pending.empty() && Pending.begin()->first == Due)
    apply(Pending.extract(Pending.begin()).mapped());
  return Pending.empty() ? 0 : Pending.begin()->first - Due;
}

void Pins::drive(ArrayRef<PinSetting> Settings) {
  for (const PinSetting &Change : Settings)
    Pending.emplace(Mcu.cyclesIn(Change.Us / 1000) +
                        Mcu.cyclesIn(Change.Us % 1000) / 1000,
                    Change);
  if (!Pending.empty())
    Mcu.after(Pending.begin()->first, [this] { return applyDueSettings(); });
}

} // namespace biplanc
