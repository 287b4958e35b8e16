//===- Pins.cpp - Driving and tracing the chip's pins ---------------------===//

#include "Pins.h"
#include "Bench/Clock.h"
#include <avr_ioport.h>
#include <avr_timer.h>

using namespace llvm;

namespace biplanc {

using bench::Drive;

/// There is no port I.
static constexpr StringRef PortNames = "ABCDEFGHJKL";
static constexpr unsigned PinsPerPort = 8;
static constexpr unsigned HighestReading = 1023;

static avr_irq_t *portSignal(const Chip &Mcu, char Name, unsigned Index) {
  return avr_io_getirq(Mcu.core(), AVR_IOCTL_IOPORT_GETIRQ(Name), int(Index));
}

static Drive driveOf(uint8_t Directions, uint8_t Outputs, unsigned Bit) {
  bool IsSet = Outputs >> Bit & 1;
  if (Directions >> Bit & 1)
    return bench::firmly(IsSet);
  return IsSet ? Drive::PullUp : Drive::None;
}

static StringRef nameOf(Drive How) {
  if (isFirm(How))
    return How == Drive::High ? "high" : "low";
  return How == Drive::PullUp ? "pull-up" : "floating";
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

Pins::Pins(Chip &Mcu) : Mcu(Mcu) {
  // simavr takes millivolts. With this supply, each is one step of the ADC.
  avr_t *Core = Mcu.core();
  Core->vcc = Core->avcc = Core->aref = HighestReading;
  findChannels();

  for (avr_ioport_t *Device : Mcu.all<avr_ioport_t>("port"))
    connect(*Device, PortNames.find(Device->name));
  if (Mcu.isTraced())
    followTimers();
}

void Pins::watch(Watcher Each, std::function<void()> After) {
  OnChange = std::move(Each);
  AfterChanges = std::move(After);
  if (!Mcu.isTraced())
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
  if (!Mcu.isTraced() && !OnChange)
    return;
  for (unsigned Bit = 0; Bit < PinsPerPort; ++Bit) {
    Drive How = driveOf(Now.directions(), Now.levels(), Bit);
    if (How == driveOf(Before.directions(), Before.levels(), Bit))
      continue;
    Mcu.trace("P" + Twine(PortNames[Index]) + Twine(Bit) + " " + nameOf(How));
    if (OnChange)
      OnChange(Index * PinsPerPort + Bit, How, Now.OfI2C >> Bit & 1);
  }
  if (AfterChanges)
    AfterChanges();
}

Error Pins::addSetting(StringRef Whole) {
  auto [Text, TimeText] = Whole.split('@');
  std::optional<bench::Time> When =
      Whole.contains('@') ? bench::parseTime(TimeText) : bench::Time();
  bool IsAnalog = Text.consume_front("ADC");
  size_t Port = IsAnalog || !Text.consume_front("P")
                    ? StringRef::npos
                    : PortNames.find(Text.take_front());
  if (!IsAnalog)
    Text = Text.substr(1);
  unsigned Index = 0, Value = 0;
  if (Text.consumeInteger(10, Index) || !Text.consume_front("=") ||
      Text.consumeInteger(10, Value) || !When || !Text.empty() ||
      !(IsAnalog ? Channels.contains(Index)
                 : Ports.contains(Port) && Index < PinsPerPort) ||
      Value > (IsAnalog ? HighestReading : 1))
    return createStringError("cannot set '" + Whole +
                             "'; write one of the chip's pins as PD2=1, or "
                             "a channel as ADC0=1023, then any time as @MS");
  Mcu.after(Mcu.cyclesUntil(When->count()), [=, this] {
    if (IsAnalog)
      setReading(Index, Value);
    else
      hold(Port * PinsPerPort + Index, Value);
    return 0;
  });
  return Error::success();
}

static uint8_t maskOf(ChipPin Pin) { return 1 << Pin % PinsPerPort; }

void Pins::hold(ChipPin Pin, std::optional<bool> High, Overlay Port::*By) {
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
  // A pin that is left to float keeps its level.
  if (~State.Directions & (Mask | State.Outputs) & maskOf(Pin))
    avr_raise_irq(portSignal(Mcu, Name, Pin % PinsPerPort),
                  bool(State.highPins() & maskOf(Pin)));
}

void Pins::hold(ChipPin Pin, bool High) { hold(Pin, High, &Port::Held); }

void Pins::holdForBench(ChipPin Pin, Drive How) {
  std::optional<bool> High;
  if (How != Drive::None)
    High = How == Drive::High || How == Drive::PullUp;
  hold(Pin, High, &Port::HeldByBench);
}

void Pins::setReading(uint8_t Channel, uint16_t Reading) {
  if (auto Found = Channels.find(Channel); Found != Channels.end())
    Found->second->src = Reading;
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

void Pins::ownForI2C(ChipPin Pin, Owned How) {
  uint8_t &OfI2C = Ports[Pin / PinsPerPort].OfI2C;
  OfI2C = (OfI2C & ~maskOf(Pin)) | (How == Owned::No ? 0 : maskOf(Pin));
  own(Pin, How);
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

} // namespace biplanc
