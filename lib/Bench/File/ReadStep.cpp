//===- ReadStep.cpp - The lines that say what happens ---------------------===//

#include "Bench/File/Readers.h"
#include "llvm/ADT/StringExtras.h"
#include <cmath>

using namespace llvm;

namespace biplanc::bench {

static constexpr Time UsualPatience = 1s;
static constexpr double Unbounded = std::numeric_limits<double>::infinity();

namespace {
class StepReader {
public:
  StepReader(Line &L, Bench &Wired, const PartsByName &Parts, Script &Steps)
      : L(L), Wired(Wired), Parts(Parts), Steps(Steps) {}

  void readSet();
  void readExpect();
  void readWait();
  void readType();

private:
  void readSetPin();
  std::optional<double> takeChoice(const Quantity &Control);
  /// Takes a part's name, and then that of one of its quantities.
  const Quantity *takeQuantity(bool IsToBeSet);
  std::optional<std::string> takeWantedText();
  std::optional<Expectation> readExpectPin();
  std::optional<Expectation> readExpectReading();

  Line &L;
  Bench &Wired;
  const PartsByName &Parts;
  Script &Steps;
  /// "the angle of 'arm'"
  std::string Subject;
};
} // namespace

const Quantity *StepReader::takeQuantity(bool IsToBeSet) {
  const Word *Name = L.take("a part");
  if (!Name)
    return nullptr;
  if (!Parts.contains(Name->Spelling)) {
    SmallVector<StringRef> Known(Parts.keys());
    Known.push_back("pin");
    if (!IsToBeSet)
      Known.push_back("console");
    L.reject(
        Name->loc(), Diag::NoSuchPart, Name->Spelling,
        suggest(Name->Spelling, Known, "add a 'part' line, or write one of "));
  }
  const Part *Owner = Parts.lookup(Name->Spelling).Made;
  StringRef What = IsToBeSet ? "control" : "reading";
  const Word *Label = Owner ? L.take("a " + What.str()) : nullptr;
  if (!Label)
    return nullptr;
  SmallVector<StringRef> Known;
  for (const Quantity &Q : Owner->quantities()) {
    bool Suits = IsToBeSet ? bool(Q.Set) : Q.Get || Q.GetText;
    if (Label->is(Q.Name) && Suits) {
      Subject = formatv("the {0} of '{1}'", Q.Name, Owner->name());
      return &Q;
    }
    if (Label->is(Q.Name) && IsToBeSet)
      L.reject(Label->loc(), Diag::NoControl, Q.Name, Owner->name());
    if (Suits)
      Known.push_back(Q.Name);
  }
  L.reject(Label->loc(), Diag::NoSuchQuantity, Owner->name(), What,
           Label->Spelling, suggest(Label->Spelling, Known, "it has "));
  return nullptr;
}

std::optional<double> StepReader::takeChoice(const Quantity &Control) {
  const Word *W = L.take(Subject);
  if (!W)
    return std::nullopt;
  std::vector<std::string> Quoted;
  for (StringRef Choice : Control.Choices) {
    if (Choice.equals_insensitive(W->Text))
      return Quoted.size();
    Quoted.push_back(quote(Choice));
  }
  return L.reject(W->loc(), Diag::BadBenchValue, W->Spelling, Subject,
                  "one of " + join(Quoted, " "));
}

// set pin PIN VALUE
void StepReader::readSetPin() {
  L.setUsage("set pin PIN VALUE");
  const Board &Target = Wired.Around.Target;
  std::optional<unsigned> Pin = takePin(L, Target, PinUse::Either);
  if (!Pin)
    return;
  bool IsAnalog =
      is_contained(Target.AnalogPins, *Pin) || !Target.chipPin(*Pin);
  std::optional<double> Value =
      IsAnalog ? L.takeNumber("the reading", 0, HighestReading, true)
               : L.takeNumber("the level", 0, 1, true);
  if (IsAnalog && Value == 1 && isAlpha(L.last().Spelling.front()))
    Value = HighestReading;
  if (Value && L.finish())
    Steps.act(cantFail(Wired.prepareSetting(*Pin, int64_t(*Value))));
}

// set PART CONTROL VALUE
void StepReader::readSet() {
  if (L.takeIf("pin"))
    return readSetPin();
  L.setUsage("set PART CONTROL VALUE");
  const Quantity *Control = takeQuantity(/*IsToBeSet=*/true);
  if (!Control)
    return;
  std::optional<double> Value =
      Control->Choices.empty()
          ? L.takeNumber(Subject, Control->Lowest, Control->Highest,
                         Control->IsWhole)
          : takeChoice(*Control);
  if (Value && L.finish())
    Steps.act([Control, To = *Value] { Control->Set(To); });
}

std::optional<std::string> StepReader::takeWantedText() {
  std::optional<std::string> Text = L.takeText();
  if (Text && Text->empty())
    return L.reject(L.last().loc(), Diag::BenchTextIsEmpty);
  return Text;
}

// pin PIN LEVEL
std::optional<Expectation> StepReader::readExpectPin() {
  L.setUsage("expect pin PIN LEVEL [within TIME]");
  const Board &Target = Wired.Around.Target;
  std::optional<unsigned> Number = takePin(L, Target, PinUse::Digital);
  std::optional<double> Wanted = L.takeNumber("the level", 0, 1, true);
  std::optional<ChipPin> Pin = Number ? Target.chipPin(*Number) : std::nullopt;
  if (!Pin || !Wanted)
    return std::nullopt;
  Wired.follow(*Pin);
  const Wire &W = Wired.Around.wire(*Pin);
  bool IsHigh = *Wanted != 0;
  return Expectation{[&W, IsHigh] { return W.isHigh() == IsHigh; },
                     formatv("pin {0} to be {1}", *Number, int(IsHigh)),
                     [&W, IsHigh] {
                       return W.level() == Floating ? "it floats"
                              : IsHigh              ? "it is 0"
                                                    : "it is 1";
                     },
                     /*IsFollowed=*/true, Pin};
}

// PART READING TEXT | PART READING NUMBER [+- NUMBER]
std::optional<Expectation> StepReader::readExpectReading() {
  L.setUsage("expect PART READING VALUE [+- N] [within TIME]");
  const Quantity *Q = takeQuantity(/*IsToBeSet=*/false);
  if (!Q)
    return std::nullopt;
  auto Seen = [Q] { return "it is " + Q->show(); };
  if (Q->GetText) {
    L.setUsage("expect PART READING \"TEXT\" [within TIME]");
    std::optional<std::string> Text;
    if (Q->Choices.empty())
      Text = takeWantedText();
    else if (std::optional<double> Choice = takeChoice(*Q))
      Text = Q->Choices[size_t(*Choice)];
    if (!Text)
      return std::nullopt;
    return Expectation{
        [Q, Text = *Text] { return StringRef(Q->GetText()).contains(Text); },
        Subject + " to contain " + quote(*Text), Seen};
  }
  std::optional<double> Wanted =
      L.takeNumber(Subject, -Unbounded, Unbounded, false);
  std::optional<double> Margin =
      L.takeIf("+-") ? L.takeNumber("the margin", 0, Unbounded, false) : 0;
  if (!Wanted || !Margin)
    return std::nullopt;
  // Tenths are not exact in binary.
  constexpr double Slack = 1e-9;
  return Expectation{
      [Q, Middle = *Wanted, Most = *Margin + Slack] {
        return std::abs(Q->Get() - Middle) <= Most;
      },
      Subject + " to be " + Q->show(*Wanted) +
          (*Margin != 0 ? " +- " + Quantity().show(*Margin) : ""),
      Seen};
}

// expect (console TEXT | pin ... | PART ...) [within TIME]
void StepReader::readExpect() {
  std::optional<Expectation> What;
  if (L.takeIf("console")) {
    L.setUsage("expect console \"TEXT\" [within TIME]");
    if (std::optional<std::string> Text = takeWantedText())
      What = Wired.Output.add(*Text);
  } else {
    What = L.takeIf("pin") ? readExpectPin() : readExpectReading();
  }
  if (!What)
    return;
  std::optional<Time> Within =
      L.takeIf("within") ? L.takeTime() : UsualPatience;
  if (Within && L.finish())
    Steps.expect(L.first().loc(), std::move(*What), *Within);
}

// wait TIME
void StepReader::readWait() {
  L.setUsage("wait TIME");
  if (std::optional<Time> Length = L.takeTime(); Length && L.finish())
    Steps.wait(*Length);
}

// type TEXT
void StepReader::readType() {
  L.setUsage("type \"TEXT\"");
  std::optional<std::string> Text = L.takeText();
  if (!Text || !L.finish())
    return;
  auto Type = [&Effects = Wired.Around.Effects, Bytes = *Text] {
    for (uint8_t Byte : Bytes)
      Effects.push_back({Effect::Typed, 0, Byte});
  };
  Steps.act(Type, /*Types=*/true);
}

void readStep(Line &L, Bench &Wired, const PartsByName &Parts, Script &Steps) {
  bool WasInTime = Steps.longest() < Latest;
  StepReader Reader(L, Wired, Parts, Steps);
  if (L.first().is("set"))
    Reader.readSet();
  else if (L.first().is("expect"))
    Reader.readExpect();
  else if (L.first().is("wait"))
    Reader.readWait();
  else
    Reader.readType();
  if (WasInTime && Steps.longest() >= Latest)
    L.reject(L.first().loc(), Diag::BenchIsTooLong);
}

} // namespace biplanc::bench
