//===- Explain.cpp - Why a check remains, and what would settle it --------===//

#include "Backend/Stages.h"
#include "Prove/Steps.h"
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
  SmallVector<std::string> testsOf(Interval Allowed) const;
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

/// What a guard would test: `@n` for `@n++`. Null for a constant.
static const sema::Expr *guarded(const sema::Expr *E) {
  const auto *Stepped = dyn_cast_or_null<sema::Step>(E);
  return Stepped && !Stepped->Before ? Stepped->Place : E;
}

static constexpr StringRef StandIn = "@value";
/// In characters. It is written out only once.
static constexpr size_t LongCondition = 40;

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
    Result.Fix = "no test of its range would settle that; correct the value";
  } else if (!E || canBeRepeated(E)) {
    Result.Condition = Condition.str();
    Result.Fix =
        formatv("guard it with 'if {0}', or put {1} before it", Condition,
                Result.Condition.size() > LongCondition
                    ? "an 'assert' of the same"
                    : "'assert " + Result.Condition + "'");
  } else {
    Result.Fix = formatv("set '{0} = {1}' first, and use that under 'if {2}'",
                         StandIn, spell(I.Of.Watched.front()), Condition);
  }
}

/// Those that are not known to hold. None if the value is known to fail.
SmallVector<std::string> Explainer::testsOf(Interval Allowed) const {
  Interval Known = rangeOf(0);
  SmallVector<std::string> Tests;
  if (Known.Lowest > Allowed.Highest || Known.Highest < Allowed.Lowest)
    return Tests;
  if (Known.Lowest < Allowed.Lowest)
    Tests.push_back(formatv("{0} >= {1}", subject(), Allowed.Lowest));
  if (Known.Highest > Allowed.Highest)
    Tests.push_back(formatv("{0} < {1}", subject(), Allowed.Highest + 1));
  return Tests;
}

void Explainer::requireWithin(StringRef Noun, Interval Allowed) {
  require(Noun + " has to be " + describe(Allowed),
          join(testsOf(Allowed), " and "));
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
  std::string Whose = formatv("{0} of {1}", Noun, J.Target.Name);
  auto IsPin = [](uint8_t Entry) { return Entry != NoPin; };
  Interval All = {find_if(Table, IsPin) - Table.begin(),
                  Table.rend() - find_if(reverse(Table), IsPin) - 1};
  SmallVector<std::string> Runs, Tests = testsOf(All);
  int64_t Start = All.Lowest;
  for (auto [First, Count] : codegen::gapsIn(Table)) {
    int64_t Last = First + Count - 1;
    if (First < All.Lowest || Last > All.Highest)
      continue;
    Runs.push_back(describe({std::exchange(Start, Last + 1), First - 1}));
    if (Last < rangeOf(0).Lowest || First > rangeOf(0).Highest)
      continue;
    Tests.push_back(
        formatv(/*Validate=*/false,
                Count == 1 ? "{0} != {1}" : "({0} < {1} or {0} > {2})",
                subject(), First, Last));
  }
  Runs.push_back(describe({Start, All.Highest}));
  require(Whose + " has to be " + (Runs.size() > 1 ? "one of " : "") +
              join(Runs, ", "),
          join(Tests, " and "));
}

static std::string describeLength(Interval Bytes) {
  // Beyond any buffer's size, a bound is only that of the length's type.
  if (Bytes.Lowest < 0 || Bytes.Highest >= INT16_MAX)
    return "is not known to be that short";
  return formatv("can reach {0}", Bytes.Highest);
}

void Explainer::requireRoom() {
  std::string Buffer = owner("a string");
  std::string Holds =
      formatv("{0} holds {1} bytes", Buffer, J.Program.StringSize);
  if (I.Of.Within && I.Of.Within->IsShared)
    return say(Holds + ", and a handler can change its text at any time",
               "put the text together in a string that is not shared");
  if (I.Of.Wanted == Demand::RoomForDigits)
    return say(Holds + ", and the number's digits may not fit after its "
                       "position",
               "write it at an earlier position, or raise --string-size");
  if (I.Of.Wanted == Demand::Length)
    return say(Holds + ", but the text " + describeLength(rangeOf(0)),
               "guard it with a test that the sizes of its pieces add up to "
               "no more than STRING_SIZE");
  if (I.Of.Within)
    Result.Condition = "size " + I.Of.Within->Name + " < STRING_SIZE";
  say(Holds + ", and may be full",
      I.Of.Within ? "guard it with 'if " + Result.Condition + "'"
                  : "guard it with a test of the string's size");
}

void Explainer::explainAssertion() {
  SmallVector<std::string> Facts;
  StringSet<> Told;
  for (auto [Position, E] : enumerate(I.Of.Watched))
    if (Told.insert(spell(E)).second)
      Facts.push_back(tell(Position));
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
  case Demand::Reference:
    return requireWithin("a reference", {0, rangeOf(1).Lowest - 1});
  case Demand::Time:
    return requireWithin("the time", {1, rangeOf(1).Lowest});
  case Demand::FreePulse:
    return say("only 8 pins can pulse at once, and this may be a ninth",
               "give every 'pulse write' one of 8 constant pins");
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
  case Demand::Depth:
    return say(I.Why, I.Fix);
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
