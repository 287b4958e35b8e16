//===- Ports.cpp - Which serial ports are UARTs, and which software -------===//
//
// The runtime decides as it opens a port. This finds what it can come to, so
// that the image has no other driver or handler.
//
//===----------------------------------------------------------------------===//

#include "Board/Abilities.h"
#include "Board/ConsoleRate.h"
#include "Sema/Analyses.h"
#include "Sema/Arguments.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace biplanc::sema {

namespace {
/// One way in which a `uart open` can be called. What is missing is computed.
struct Choice {
  const System *By;
  std::optional<int64_t> Rx, Tx, Baud;
  /// A bit for each UART that it can have.
  unsigned Units = 0;
  bool SuitsSoftware = false;

  bool hasKnownPins() const { return Rx && Tx; }
  bool hasConstantPins() const {
    return all_of(By->Operands.take_front(2), IsaPred<Constant>);
  }
  bool insists() const { return Units && hasKnownPins() && !SuitsSoftware; }
  /// Opening a pin again replaces its port.
  bool isRivalOf(const Choice &Other) const {
    return (Units & Other.Units) && !(Rx > -1 && Rx == Other.Rx) &&
           !(Tx > -1 && Tx == Other.Tx) && this != &Other;
  }
};

class Planner {
public:
  Planner(Program &Checked, const Board &Target, const Options &Opts,
          Diagnostics &Diags)
      : Checked(Checked), Use(Checked.Devices), Target(Target), Opts(Opts),
        Diags(Diags) {}
  void plan();

private:
  unsigned unitsOn(std::optional<int64_t> Pin, const PinUnits &Wired) const;
  void addChoices(const System &Open);
  std::string listUARTs() const;
  void checkRate(const Choice &C);
  void settleRivals(Choice &C);
  bool needsSoftware(const Choice &C) const;
  void allowUARTs(const Choice &C);
  void allowSoftware(const Choice &C);

  Program &Checked;
  DeviceUse &Use;
  const Board &Target;
  const Options &Opts;
  Diagnostics &Diags;
  std::vector<Choice> Choices;
};
} // namespace

/// A bit, among those of the UARTs.
static constexpr unsigned ConsoleUnit = 1;

unsigned Planner::unitsOn(std::optional<int64_t> Pin,
                          const PinUnits &Wired) const {
  unsigned Units = 0;
  for (auto [Number, Unit] : enumerate(Wired.OfPin))
    if (Unit != NoPin && (!Pin || Pin == -1 || Pin == int64_t(Number)))
      Units |= 1U << Unit;
  return Checked.Needed.usesConsole() ? Units & ~ConsoleUnit : Units;
}

void Planner::addChoices(const System &Open) {
  for (const OperandValues &Values : findValuesOf(Open.Operands, Checked)) {
    Choice C = {&Open, Values[0], Values[1], Values[2]};
    if (C.Baud)
      C.Baud = baudOf(*C.Baud, Opts.IntBits);
    if (!C.Baud ||
        (isUInt<32>(*C.Baud) && rateOfSerialOpen(Target, *C.Baud).isMet()))
      C.Units = unitsOn(C.Rx, Target.UARTRx) & unitsOn(C.Tx, Target.UARTTx);
    if (C.Rx == -1 && C.Tx == -1)
      C.Units = 0;
    C.SuitsSoftware = C.Baud <= fastestSoftwareBaud(Target) &&
                      (Target.isHost() || C.Rx <= -1 ||
                       Use.InterruptLines.unitOf(C.Rx.value_or(-1)));
    checkRate(C);
    Choices.push_back(C);
  }
}

std::string Planner::listUARTs() const {
  auto PinsOf = [](unsigned Unit, const PinUnits &Wired) {
    SmallVector<std::string> Pins;
    for (auto [Number, Its] : enumerate(Wired.OfPin))
      if (Its == Unit)
        Pins.push_back(std::to_string(Number));
    return join(Pins, " or ");
  };
  SmallVector<std::string> Pairs;
  for (unsigned Unit : seq(MOST_UARTS))
    if (unitsOn({}, Target.UARTRx) >> Unit & 1)
      Pairs.push_back("rx " + PinsOf(Unit, Target.UARTRx) + " with tx " +
                      PinsOf(Unit, Target.UARTTx));
  if (!Pairs.empty())
    return "use " + join(Pairs, ", or ");
  return Target.UARTRx.OfPin.empty() ? "it has none for 'uart open'"
                                     : "the console has the only one";
}

void Planner::checkRate(const Choice &C) {
  const Expr *Rate = C.By->Operands[2];
  if (!C.Baud || *C.Baud <= fastestSoftwareBaud(Target) || C.Units ||
      !C.hasConstantPins() || !isa<Constant>(Rate))
    return;
  if (unitsOn(C.Rx, Target.UARTRx) & unitsOn(C.Tx, Target.UARTTx))
    Diags.report(Rate->Loc, Diag::UARTLacksRate, Target.Name, *C.Baud,
                 nearestUsualRate(Target, *C.Baud));
  else
    Diags.report(Rate->Loc, Diag::RateNeedsUART, fastestSoftwareBaud(Target),
                 Target.Name, listUARTs());
}

/// A port that software can serve leaves the UART to one that it cannot.
void Planner::settleRivals(Choice &C) {
  auto Rival = find_if(Choices, [&](const Choice &Other) {
    return Other.insists() && C.isRivalOf(Other);
  });
  if (Rival == Choices.end() || !C.hasKnownPins())
    return;
  if (C.SuitsSoftware && C.Baud) {
    C.Units = 0;
  } else if (C.insists() && &*Rival < &C && C.hasConstantPins() &&
             Rival->hasConstantPins() && !Checked.Needed.has(Form::UARTClose)) {
    Diags.report(C.By->Loc, Diag::UARTTakenTwice, Target.Name);
    Diags.report(Rival->By->Loc, Diag::FormIsHere, "uart open");
  }
}

bool Planner::needsSoftware(const Choice &C) const {
  // Whether C prints is known only once that has been compiled.
  bool MayLoseToC = (C.Units & ConsoleUnit) && Checked.callsC();
  bool MayBeTooSlow =
      !C.Baud && !rateOfSerialOpen(Target, SlowestUARTBaud).isMet();
  return C.SuitsSoftware &&
         (!C.Units || !C.hasKnownPins() || MayLoseToC || MayBeTooSlow ||
          any_of(Choices, [&](const Choice &O) { return C.isRivalOf(O); }));
}

void Planner::allowUARTs(const Choice &C) {
  Use.Ports[C.By].MayHaveUART |= C.Units != 0;
  Use.UARTs |= C.Units;
  Use.ReceivingUARTs |= C.Rx == -1 ? 0 : C.Units;
  for (int64_t Pin : seq(HostPinCount))
    if ((C.Rx.value_or(Pin) == Pin &&
         (unitsOn(Pin, Target.UARTRx) & C.Units)) ||
        (C.Tx.value_or(Pin) == Pin && (unitsOn(Pin, Target.UARTTx) & C.Units)))
      Use.UARTPins.set(Pin);
}

void Planner::allowSoftware(const Choice &C) {
  for (int64_t Pin : seq(HostPinCount))
    if (C.Rx.value_or(Pin) == Pin &&
        (Target.isHost() || Use.InterruptLines.unitOf(Pin)))
      Use.Ports[C.By].ListenedPins.set(Pin);
}

void Planner::plan() {
  forEach<System>(Checked, [&](const System &S) {
    if (S.Which == Form::UARTOpen)
      addChoices(S);
  });
  for (Choice &C : Choices)
    settleRivals(C);

  using Pins = std::pair<std::optional<int64_t>, std::optional<int64_t>>;
  std::set<Pins> All, InSoftware;
  for (const Choice &C : Choices) {
    allowUARTs(C);
    All.insert({C.Rx, C.Tx});
    if (needsSoftware(C)) {
      allowSoftware(C);
      InSoftware.insert({C.Rx, C.Tx});
    }
  }
  auto Count = [](const std::set<Pins> &Pairs, unsigned Most) -> unsigned {
    bool AreKnown = all_of(Pairs, [](Pins P) { return P.first && P.second; });
    return AreKnown ? std::min<size_t>(Pairs.size(), Most) : Most;
  };
  Use.SoftwarePorts = Count(InSoftware, mostSoftwarePorts(Target));
  Use.PortCount = Count(All, Use.SoftwarePorts + popcount(Use.UARTs));
}

void planPorts(Program &Checked, const Board &Target, const Options &Opts,
               Diagnostics &Diags) {
  Planner(Checked, Target, Opts, Diags).plan();
}

} // namespace biplanc::sema
