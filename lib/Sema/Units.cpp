//===- Units.cpp - The pins' PWM outputs and interrupt lines --------------===//

#include "Board/Abilities.h"
#include "Sema/Analyses.h"
#include "Sema/Arguments.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace biplanc::sema {

using PinSet = std::bitset<HostPinCount>;

namespace {
/// Hands out the units of one kind of device.
class Allotment {
public:
  Allotment(StringRef Device, StringRef Unit, const PinUnits &OfBoard,
            const PinUnits &Free, const Board &Target, Diagnostics &Diags)
      : Device(Device), Unit(Unit), OfBoard(OfBoard), Free(Free),
        Target(Target), Diags(Diags) {}

  /// Gives the pins that the operand can be.
  PinSet claim(const Expr *Pin, const Program &Checked);

private:
  std::string listPins() const;
  bool claim(unsigned Pin, SourceLoc Loc);

  StringRef Device, Unit;
  const PinUnits &OfBoard, &Free;
  const Board &Target;
  Diagnostics &Diags;
  /// The pin that has each unit, and where it first took it.
  std::map<uint8_t, std::pair<unsigned, SourceLoc>> Owners;
};
} // namespace

std::string Allotment::listPins() const {
  SmallVector<std::string> Labels;
  for (auto [Pin, Its] : enumerate(Free.OfPin))
    if (auto Owner = Owners.find(Its);
        Its != NoPin && (Owner == Owners.end() || Owner->second.first == Pin))
      Labels.push_back(std::to_string(Pin));
  if (Labels.empty())
    return "no pin is left with one";
  return (Labels.size() == 1 ? "use pin " : "use one of the pins ") +
         join(Labels, ", ");
}

bool Allotment::claim(unsigned Pin, SourceLoc Loc) {
  std::optional<uint8_t> Its = Free.unitOf(Pin);
  if (!Its && OfBoard.unitOf(Pin))
    Diags.report(Loc, Diag::UnitTakenByConsole, Target.Name, Unit, Pin,
                 listPins());
  else if (!Its)
    Diags.report(Loc, Diag::PinLacksUnit, Pin, Target.Name, Device, listPins());
  if (!Its)
    return false;
  auto [Owner, Taken] = Owners.try_emplace(*Its, Pin, Loc).first->second;
  if (Owner != Pin) {
    Diags.report(Loc, Diag::UnitTakenTwice, Owner, Pin, Target.Name, Unit,
                 listPins());
    Diags.report(Taken, Diag::OtherPinHere, Owner);
  }
  return Owner == Pin;
}

PinSet Allotment::claim(const Expr *Pin, const Program &Checked) {
  PinSet Pins;
  SmallVector<const Constant *> Named = findNamedPins(Pin, Checked);
  if (!Target.isHost() && OfBoard.OfPin.empty()) {
    Diags.report(Pin->Loc, Diag::NoSuchDevice, Target.Name, Device);
  } else if (!Named.empty()) {
    for (const Constant *Known : Named)
      if (Target.chipPin(Known->Value))
        Pins[Known->Value] = Target.isHost() || claim(Known->Value, Known->Loc);
  } else {
    for (unsigned Number : seq(HostPinCount))
      Pins[Number] = Target.isHost() || Free.unitOf(Number);
  }
  return Pins;
}

FunctionSet handlersSetBy(const System &Setting, const Program &Checked) {
  const Expr *Handler = Setting.Operands.back();
  FunctionSet Functions;
  if (const auto *Named = dyn_cast<FunctionValue>(Handler))
    Functions.insert(Named->Named);
  else if (const auto *Known = dyn_cast<Constant>(Handler);
           !Known || Known->Value)
    Functions = Checked.Needed.FunctionValues;
  return Functions;
}

static void checkBuses(const Program &Checked, const Board &Target,
                       Diagnostics &Diags) {
  const BusPins &Pins = Target.Buses;
  auto IsSPIs = [&](ChipPin Pin) {
    return is_contained({Pins.SCK, Pins.MOSI, Pins.MISO}, Pin);
  };
  if (Target.isHost() || !(IsSPIs(Pins.SDA) || IsSPIs(Pins.SCL)) ||
      !Checked.Needed.usesI2C())
    return;
  forEach<System>(Checked, [&](const System &S) {
    if (S.Which == Form::SPIWrite)
      Diags.reportOnce(S.Loc, Diag::BusesSharePins, Target.Name);
  });
}

void assignUnits(Program &Checked, const Board &Target, const Options &Opts,
                 Diagnostics &Diags) {
  const Needs &All = Checked.Needed;
  DeviceUse &Use = Checked.Devices;
  checkBuses(Checked, Target, Diags);
  Use.PWMOutputs =
      All.usesConsole() ? Target.PWMOutputs.besideConsole() : Target.PWMOutputs;
  checkConflicts(Checked, Target, Diags);
  if (!All.has(Form::PWMWrite, Form::PinOn, Form::TimerOn, Form::UARTOpen))
    return;
  Use.InterruptLines = All.usesInput() ? Target.InterruptLines.besideConsole()
                                       : Target.InterruptLines;
  if (All.has(Form::SleepDeep))
    preferLinesThatWake(Use.InterruptLines, Target, All.usesInput());
  planPorts(Checked, Target, Opts, Diags);
  Allotment Outputs("PWM", "timer output", Target.PWMOutputs, Use.PWMOutputs,
                    Target, Diags);
  Allotment Lines("interrupt", "interrupt line", Target.InterruptLines,
                  Use.InterruptLines, Target, Diags);

  forEach<System>(Checked, [&](const System &S) {
    if (S.Which == Form::PWMWrite)
      Use.PWMPins |= Outputs.claim(S.Operands[0], Checked);
    if (S.Which == Form::TimerOn)
      Use.TimerHandlers.set_union(handlersSetBy(S, Checked));
    if (S.Which == Form::UARTOpen && !isNoPin(S.Operands[0])) {
      const PortPlan &Plan = Use.Ports[&S];
      if (Plan.ListenedPins.any() || !Plan.MayHaveUART)
        Use.ListenedPins |=
            Lines.claim(S.Operands[0], Checked) & Plan.ListenedPins;
    }
    if (S.Which != Form::PinOn)
      return;
    PinSet Pins = Lines.claim(S.Operands[0], Checked);
    FunctionSet Handlers = handlersSetBy(S, Checked);
    Use.ListenedPins |= Pins;
    Use.PinHandlers.set_union(Handlers);
    for (unsigned Pin : seq(HostPinCount))
      if (Pins[Pin])
        Use.HandlersOfPin[Pin].set_union(Handlers);
  });
}

} // namespace biplanc::sema
