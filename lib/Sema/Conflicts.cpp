//===- Conflicts.cpp - Two uses of one pin or timer -----------------------===//

#include "Board/Abilities.h"
#include "Sema/Analyses.h"
#include "Sema/Arguments.h"

using namespace llvm;

namespace biplanc::sema {

namespace {
struct Claim {
  const System *By;
  SourceLoc Loc;
  /// A device's name for the pin, where that does not depend on the form.
  StringRef Device;
};
} // namespace

/// The pins that a form takes for as long as the program runs.
static SmallVector<std::pair<ChipPin, Claim>>
claimsOf(const System &S, const Program &Checked, const Board &Target) {
  SmallVector<std::pair<ChipPin, Claim>> Claims;
  auto Fixed = [&](StringRef Device, std::initializer_list<ChipPin> Pins) {
    for (ChipPin Pin : Pins)
      if (Pin != NoPin)
        Claims.push_back({Pin, {&S, S.Loc, Device}});
  };
  Needs Own = Needs::of(S.Which);
  if (Own.usesOutput())
    Fixed("console", {Target.ConsoleTx});
  if (Own.usesInput())
    Fixed("console", {Target.ConsoleRx});
  if (Own.usesI2C())
    Fixed("i2c", {Target.Buses.SDA, Target.Buses.SCL});
  if (Own.has(Form::SPIWrite))
    Fixed("spi", {Target.Buses.SCK, Target.Buses.MOSI, Target.Buses.MISO});
  constexpr int64_t External = 2;
  if (S.Which == Form::AnalogReference)
    if (const auto *Chosen = dyn_cast<Constant>(S.Operands[0]);
        Chosen && Chosen->Value == External)
      Fixed("reference", {sharedReferencePin(Target)});
  if (!Own.has(Form::PWMWrite, Form::PulseWrite, Form::PixelsWrite,
               Form::UARTOpen, Form::PinOn))
    return Claims;
  for (const Expr *Operand : pinsOf(S.Which, S.Operands))
    for (const Constant *Pin : findNamedPins(Operand, Checked))
      if (std::optional<ChipPin> Own = Target.chipPin(Pin->Value))
        Claims.push_back({*Own,
                          {&S, Pin->Loc,
                           S.Which == Form::UARTOpen && Operand == S.Operands[0]
                               ? "receiver"
                               : infoOf(S.Which).Spelling}});
  return Claims;
}

/// For the claims of two different devices.
static bool clash(const Claim &A, const Claim &B) {
  auto Has = [&](Form Which) {
    return A.By->Which == Which || B.By->Which == Which;
  };
  // An interrupt can watch a pin that something else drives.
  if (Has(Form::PinOn))
    return A.Device == "receiver" || B.Device == "receiver";
  return Has(Form::AnalogReference) || Has(Form::PulseWrite) ||
         Has(Form::PixelsWrite) || Has(Form::UARTOpen);
}

/// Those that are written in the forms themselves have been checked already.
static void checkPinsOfDrivers(const Program &Checked, const Board &Target,
                               Diagnostics &Diags) {
  forEach<System>(Checked, [&](const System &S) {
    for (const Expr *Operand : pinsOf(S.Which, S.Operands))
      for (const Constant *Pin : findNamedPins(Operand, Checked))
        if (!Target.chipPin(Pin->Value) &&
            (S.Which != Form::UARTOpen || !isNoPin(Pin)))
          Diags.report(Pin->Loc, Diag::NoSuchPin, Target.Name, "pin",
                       Pin->Value);
  });
}

static void checkPins(const Program &Checked, const Board &Target,
                      Diagnostics &Diags) {
  std::map<ChipPin, SmallVector<Claim>> Earlier;
  forEach<System>(Checked, [&](const System &S) {
    for (auto [Pin, New] : claimsOf(S, Checked, Target)) {
      SmallVector<Claim> &Others = Earlier[Pin];
      if (any_of(Others,
                 [&](const Claim &C) { return C.Device == New.Device; }))
        continue;
      const Claim *Old =
          find_if(Others, [&](const Claim &C) { return clash(C, New); });
      if (Old != Others.end()) {
        unsigned Number = Target.isHost()
                              ? Pin
                              : find(Target.Pins, Pin) - Target.Pins.begin();
        Diags.report(New.Loc, Diag::PinHasTwoUses, Number,
                     infoOf(Old->By->Which).Spelling, infoOf(S.Which).Spelling);
        Diags.report(Old->Loc, Diag::FormIsHere,
                     infoOf(Old->By->Which).Spelling);
      }
      Others.push_back(New);
    }
  });
}

static void chooseTimer(const System &Pulse, Program &Checked,
                        const Board &Target, Diagnostics &Diags) {
  std::map<uint8_t, const System *> Takers;
  forEach<System>(Checked, [&](const System &S) {
    if (consoleTakesTimer(Target) && Needs::of(S.Which).usesConsole())
      Takers.try_emplace(0, &S);
    if (S.Which != Form::PWMWrite)
      return;
    if (const auto *Pin = dyn_cast<Constant>(S.Operands[0]))
      if (std::optional<uint8_t> Output = Target.PWMOutputs.unitOf(Pin->Value))
        Takers.try_emplace(*Output / OutputsPerTimer, &S);
  });

  DeviceUse &Use = Checked.Devices;
  ArrayRef<uint8_t> Timers = pulseTimers(Target);
  const uint8_t *Free =
      find_if(Timers, [&](uint8_t Timer) { return !Takers.contains(Timer); });
  if (Free == Timers.end()) {
    Diags.report(Pulse.Loc, Diag::NoTimerForPulses, Target.Name,
                 Timers.size() == 1 ? "the one that would do is taken"
                                    : "both that would do are taken");
    for (unsigned Timer : Timers)
      Diags.report(Takers[Timer]->Loc, Diag::TimerIsTakenHere,
                   infoOf(Takers[Timer]->Which).Spelling, Timer);
    return;
  }
  Use.PulseTimer = *Free;
  for (uint8_t &Output : Use.PWMOutputs.OfPin)
    if (Output / OutputsPerTimer == *Free)
      Output = NoPin;
}

static unsigned countPulsedPins(const Program &Checked) {
  std::set<std::optional<int64_t>> Pins;
  forEach<System>(Checked, [&](const System &S) {
    if (S.Which != Form::PulseWrite)
      return;
    for (const OperandValues &Way :
         findValuesOf(S.Operands.take_front(), Checked))
      Pins.insert(Way.front());
  });
  return Pins.contains(std::nullopt) ? HostPinCount : Pins.size();
}

void checkConflicts(Program &Checked, const Board &Target, Diagnostics &Diags) {
  checkPinsOfDrivers(Checked, Target, Diags);
  if (!Checked.Needed.has(Form::AnalogReference, Form::PulseWrite,
                          Form::PixelsWrite, Form::UARTOpen))
    return;
  checkPins(Checked, Target, Diags);
  Checked.Devices.PulsedPins = countPulsedPins(Checked);
  const System *Pulse = nullptr;
  forEach<System>(Checked, [&](const System &S) {
    if (S.Which != Form::PulseWrite)
      return;
    Pulse = Pulse ? Pulse : &S;
    const auto *Count = dyn_cast<Constant>(S.Operands.back());
    Checked.Devices.CountsPulses |= !Count || Count->Value > 0;
  });
  if (Pulse && !pulseTimers(Target).empty())
    chooseTimer(*Pulse, Checked, Target, Diags);
}

} // namespace biplanc::sema
