//===- Explain.cpp - Why a check remains, and what would settle it --------===//

#include "Backend/Stages.h"
#include "Prove/Steps.h"
#include "Sema/Walk.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace biplanc::prove {

using codegen::Demand;

namespace {
class Explainer {
public:
  Explainer(const Instance &I, const backend::Job &J, Unproved &Result)
      : I(I), J(J), Result(Result),
        Any{minIntN(J.Opts.IntBits), maxIntN(J.Opts.IntBits)} {}
  void explain();

private:
  Interval rangeOf(size_t Position) const {
    return I.Ranges[Position].value_or(Any);
  }
  std::string describe(Interval Range) const;
  std::string tell(size_t Position);
  std::string subject() const;
  std::string owner(StringRef Otherwise) const;

  void say(const Twine &Why, const Twine &Fix);
  void require(const Twine &Needed, const Twine &Condition);
  void requireWithin(StringRef Noun, Interval Allowed);
  void requireUpToLimit(bool OrAt);
  void requirePin(StringRef Noun, ArrayRef<uint8_t> Table);
  void requireRoom();
  void explainAssertion();

  const Instance &I;
  const backend::Job &J;
  Unproved &Result;
  const Interval Any;
};
} // namespace

std::string Explainer::describe(Interval Range) const {
  auto [Lowest, Highest] = Range;
  if (Lowest == Highest)
    return std::to_string(Lowest);
  if (Lowest == Any.Lowest)
    return Highest == Any.Highest ? "any number"
                                  : formatv("{0} or less", Highest).str();
  return Highest == Any.Highest ? formatv("{0} or more", Lowest).str()
                                : formatv("{0} to {1}", Lowest, Highest).str();
}

/// Says what is known of a watched value.
std::string Explainer::tell(size_t Position) {
  const sema::Expr *E = I.Of.Watched[Position];
  Interval Range = rangeOf(Position);
  if (!E)
    return "it is " + describe(Range);
  Result.Known.push_back({spell(E), Range});
  return formatv("'{0}' {1} {2}", spell(E),
                 Range.Lowest == Range.Highest ? "is" : "can be",
                 describe(Range));
}

/// Whether a guard that evaluated \p E would see what the check then sees.
static bool canBeRepeated(const sema::Expr *E) {
  bool Can = true;
  sema::forEachExpr(E, [&](const sema::Expr &Part) {
    const auto *Form = dyn_cast<sema::System>(&Part);
    const sema::Variable *V = sema::variableBehind(&Part);
    Can &= !isa<sema::Step, sema::Call, sema::ValueCall>(Part) &&
           !(Form && Form->Which != Form::Size) && !(V && V->IsShared);
  });
  return Can;
}

/// What a guard would test: `@n` for `@n++`. Null for a constant.
static const sema::Expr *guarded(const sema::Expr *E) {
  const auto *Stepped = dyn_cast_or_null<sema::Step>(E);
  return Stepped && !Stepped->Before ? Stepped->Place : E;
}

static constexpr StringRef StandIn = "@value";

std::string Explainer::subject() const {
  const sema::Expr *E = guarded(I.Of.Watched.front());
  if (!E)
    return describe(rangeOf(0));
  return canBeRepeated(E) ? spellBeside(BinaryOp::Less, E, /*IsLeft=*/true)
                          : StandIn.str();
}

std::string Explainer::owner(StringRef Otherwise) const {
  return I.Of.Within ? "'" + I.Of.Within->Name + "'" : Otherwise.str();
}

void Explainer::say(const Twine &Why, const Twine &Fix) {
  Result.Why = Why.str();
  Result.Fix = Fix.str();
}

void Explainer::require(const Twine &Needed, const Twine &Condition) {
  Result.Why = (tell(0) + ", but " + Needed).str();
  const sema::Expr *E = guarded(I.Of.Watched.front());
  if (Condition.str().empty()) {
    Result.Fix = "no value that is known for it would pass; correct it";
  } else if (!E || canBeRepeated(E)) {
    Result.Condition = Condition.str();
    Result.Fix = formatv("guard it with 'if {0}', or say 'assert {0}' where "
                         "that first holds",
                         Condition);
  } else {
    Result.Fix = formatv("set '{0} = {1}' first, and use that under 'if {2}'",
                         StandIn, spell(I.Of.Watched.front()), Condition);
  }
}

void Explainer::requireWithin(StringRef Noun, Interval Allowed) {
  Interval Known = rangeOf(0);
  SmallVector<std::string, 2> Sides;
  // LLVM can show more than an interval does, and less.
  bool IsInside =
      Known.Lowest >= Allowed.Lowest && Known.Highest <= Allowed.Highest;
  if (IsInside || Known.Lowest < Allowed.Lowest)
    Sides.push_back(formatv("{0} >= {1}", subject(), Allowed.Lowest));
  if (Known.Highest > Allowed.Highest)
    Sides.push_back(formatv("{0} < {1}", subject(), Allowed.Highest + 1));
  if (Known.Lowest > Allowed.Highest || Known.Highest < Allowed.Lowest)
    Sides.clear();
  require(Noun + " has to be " + describe(Allowed), join(Sides, " and "));
}

void Explainer::requireUpToLimit(bool OrAt) {
  std::string Noun =
      (OrAt ? "a count for " : "an index of ") + owner("the table");
  Interval Limit = rangeOf(1);
  if (Limit.Lowest == Limit.Highest || !I.Of.Within)
    return requireWithin(Noun, {0, Limit.Lowest - !OrAt});

  std::string Size = "size " + I.Of.Within->Name;
  std::string Condition =
      formatv("{0} {1} {2}", subject(), OrAt ? "<=" : "<", Size);
  if (rangeOf(0).Lowest < 0)
    Condition = subject() + " >= 0 and " + Condition;
  require(formatv("{0} has to be from 0 to {1}'{2}', which can be {3}", Noun,
                  OrAt ? "" : "below ", Size, describe(Limit)),
          Condition);
  Result.Known.push_back({Size, Limit});
}

void Explainer::requirePin(StringRef Noun, ArrayRef<uint8_t> Table) {
  if (Table.empty())
    return requireWithin("a pin", {0, HostPinCount - 1});
  SmallVector<Interval> Runs;
  for (auto [Pin, Entry] : enumerate(Table)) {
    auto Number = static_cast<int64_t>(Pin);
    if (Entry != NoPin && !Runs.empty() && Runs.back().Highest == Number - 1)
      ++Runs.back().Highest;
    else if (Entry != NoPin)
      Runs.push_back({Number, Number});
  }
  std::string Whose = formatv("{0} of {1}", Noun, J.Target.Name);
  if (Runs.size() == 1)
    return requireWithin(Whose, Runs.front());

  SmallVector<std::string> Named, Tests;
  for (Interval Run : Runs) {
    Named.push_back(describe(Run));
    if (Run.Highest < rangeOf(0).Lowest || Run.Lowest > rangeOf(0).Highest)
      continue;
    Tests.push_back(Run.Lowest == Run.Highest
                        ? formatv("{0} == {1}", subject(), Run.Lowest).str()
                        : formatv("{0} >= {1} and {0} <= {2}", subject(),
                                  Run.Lowest, Run.Highest));
  }
  require(Whose + " has to be one of " + join(Named, ", "),
          join(Tests, " or "));
}

void Explainer::requireRoom() {
  std::string Buffer = owner("a string");
  std::string Holds =
      formatv("{0} holds {1} bytes", Buffer, J.Program.StringSize);
  if (I.Of.Wanted == Demand::RoomForDigits)
    return say(Holds + ", and the number's digits may not fit after its "
                       "position",
               "write it at an earlier position, or raise --string-size");
  if (I.Of.Wanted == Demand::Length)
    return say(Holds + ", and the text is not known to be that short",
               "guard it with a test that the sizes of its pieces add up to "
               "no more than STRING_SIZE");
  if (I.Of.Within)
    Result.Condition = "size " + I.Of.Within->Name + " < STRING_SIZE";
  say(Holds + ", and may be full",
      I.Of.Within ? "guard it with 'if " + Result.Condition + "'"
                  : "guard it with a test of the string's size");
}

void Explainer::explainAssertion() {
  SetVector<std::string, std::vector<std::string>, std::set<std::string>> Facts;
  StringSet<> Told;
  for (auto [Position, E] : enumerate(I.Of.Watched))
    if (Told.insert(spell(E)).second)
      Facts.insert(tell(Position));
  say("it does not follow from what is known" +
          Twine(Facts.empty() ? "" : ": ") + join(Facts, ", "),
      "handle the other case with an 'if', or bound these values where they "
      "are set");
}

void Explainer::explain() {
  const sema::DeviceUse &Devices = J.Program.Devices;
  auto Pins = [&](ArrayRef<uint8_t> Table) {
    return J.Target.isHost() ? ArrayRef<uint8_t>() : Table;
  };
  switch (I.Of.Wanted) {
  case Demand::Index:
  case Demand::Count:
    return requireUpToLimit(/*OrAt=*/I.Of.Wanted == Demand::Count);
  case Demand::Mode:
    return requireWithin("a mode", {0, rangeOf(1).Lowest - 1});
  case Demand::Address:
    return requireWithin("an address", {0, rangeOf(1).Lowest - 1});
  case Demand::Edge:
    return requireWithin("an edge", {1, rangeOf(1).Lowest});
  case Demand::ArgumentIndex:
    return requireWithin("an index of 'args'", {0, Any.Highest});
  case Demand::Rate:
    if (J.Opts.IntBits == 16)
      return require("a rate must not be 0", subject() + " != 0");
    return requireWithin("a rate", {1, Any.Highest});
  case Demand::Divisor:
  case Demand::Step:
    return require(Twine(I.Of.Wanted == Demand::Step ? "a step" : "a divisor") +
                       " must not be 0",
                   rangeOf(0).Lowest || rangeOf(0).Highest ? subject() + " != 0"
                                                           : "");
  case Demand::Pin:
    return requirePin("a pin", Pins(J.Target.Pins));
  case Demand::AnalogPin:
    return requirePin("an analog pin", J.Target.AnalogChannels);
  case Demand::PWMPin:
    return requirePin("a PWM pin", Pins(Devices.PWMOutputs.OfPin));
  case Demand::InterruptPin:
    return requirePin("an interrupt pin", Pins(Devices.InterruptLines.OfPin));
  case Demand::ReadableString:
  case Demand::WritableString:
    return say(tell(0) + ", but has to be the index of a string" +
                   (I.Of.Wanted == Demand::WritableString ? " variable" : ""),
               "keep nothing but such indexes where it comes from, or pass "
               "the string to a ':' parameter");
  case Demand::Length:
  case Demand::RoomForByte:
  case Demand::RoomForDigits:
    return requireRoom();
  case Demand::Callee:
  case Demand::Handler:
    return say(tell(0) + ", but has to be a function" +
                   (I.Of.Wanted == Demand::Handler ? " or null" : ""),
               "keep nothing but functions where it comes from, from the "
               "start of the program");
  case Demand::Label:
    return say(tell(0) + ", but has to be a label that this jump may go to",
               "jump to a label's own variable, and assign nothing to that");
  case Demand::Assertion:
    return explainAssertion();
  case Demand::Stack:
    return say("'" + I.Of.Function->Name + "' is recursive", "make it a loop");
  case Demand::Depth:
    return say(formatv("calls are not known to stay within {0} of one another",
                       J.Opts.MaxDepth.value_or(0)),
               "raise --max-depth, or leave it out");
  case Demand::System:
    return say("the system can refuse a file, a pipe or a command",
               "nothing in the program can rule that out");
  }
}

Unproved explain(const Instance &I, SourceLoc Blamed, const backend::Job &J) {
  Unproved Result = {Blamed, faultOf(I.Of.Wanted), "", ""};
  Explainer(I, J, Result).explain();
  if (!I.Of.BlamesCaller)
    return Result;

  std::string Callee = I.Called.empty()
                           ? "a function of the library"
                           : "'" + backend::displayName(I.Called) + "'";
  Result.InLibrary = I.Of.Loc;
  Result.Why = "in " + Callee + ", " + Result.Why;
  Result.Condition.clear();
  if (I.Of.Wanted != Demand::System)
    Result.Fix = "guard the arguments of the call, so that they rule this out";
  return Result;
}

} // namespace biplanc::prove
