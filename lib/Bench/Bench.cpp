//===- Bench.cpp - What is wired to a simulated board ---------------------===//

#include "Bench/Bench.h"
#include "Bench/PlainParts.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace biplanc::bench {

Bench::Bench(const Board &Target) : Around(Target) {
  Around.OnComplaint = std::bind_front(&Bench::complain, this);
  Steps.OnFailure = std::bind_front(&Bench::failStep, this);
}

Bench::~Bench() = default;

void Bench::add(std::unique_ptr<Part> New) {
  Parts.push_back(std::move(New));
  if (!OnI2C && !Around.OnI2C.empty() && Around.Target.hasI2C())
    OnI2C = std::make_unique<I2CBus>(Around);
}

void Bench::addShiftRegister() {
  if (Around.Target.hasSPI())
    OnSPI = std::make_unique<ShiftRegister>(Around);
}

void Bench::endAt(Time Limit) {
  Around.Timeline.at(Limit, [this] { IsOutOfTime = stage() != Stage::Over; });
}

bool Bench::isBare() const {
  return Parts.empty() && !OnSPI && !HasSettings && Steps.isDone() &&
         !Around.Record && !IsTest && !IsLive;
}

bool Bench::watchesPins() const {
  return Around.Record || OnSPI || !Parts.empty() ||
         is_contained(IsFollowed, true);
}

bool Bench::drivesPins() const {
  return HasSettings || OnSPI ||
         any_of(Parts, [](const auto &P) { return P->drivesPins(); });
}

bool Bench::answers() const {
  return any_of(seq(IsFollowed.size()),
                [&](ChipPin Pin) { return Around.wire(Pin).isAnswered(); });
}

void Bench::announceInterest(ChipPin Pin) {
  const Wire &W = Around.wire(Pin);
  Interest Wanted = Pin == AwaitedPin || W.isAnswered() ? Interest::AtOnce
                    : IsFollowed[Pin] || W.isUsed() || Around.Record
                        ? Interest::InOrder
                        : Interest::None;
  if (Wanted != Interest::None)
    Around.Effects.push_back(
        {Effect::InterestInPin, Pin, to_underlying(Wanted)});
}

void Bench::announceInterestInConsole() {
  Interest Wanted = Output.isWanted() ? Interest::AtOnce
                    : OnOutput        ? Interest::InOrder
                                      : Interest::None;
  Around.Effects.push_back(
      {Effect::InterestInConsole, 0, to_underlying(Wanted)});
}

void Bench::start() {
  for (ChipPin Pin : seq(IsFollowed.size()))
    announceInterest(Pin);
  announceInterestInConsole();
  for (Part *Bus : std::array<Part *, 2>{i2c(), spi()})
    if (Bus)
      Bus->setConnected(true);
  for (const std::unique_ptr<Part> &P : Parts)
    P->setConnected(true);
  advanceTo(0s);
  Steps.proceed();
}

void Bench::advanceTo(Time When) {
  Clock &Timeline = Around.Timeline;
  while (Timeline.nextEvent() <= When) {
    Timeline.advanceTo(Timeline.nextEvent());
    Steps.remind();
  }
  Timeline.advanceTo(When);
}

void Bench::see(ChipPin Pin, Drive How, uint8_t Duty) {
  Around.wire(Pin).setBoardSide(How, Duty);
  Steps.remind();
}

void Bench::hear(char Byte) {
  if (OnOutput)
    OnOutput(Byte);
  if (!Output.hear(Byte))
    return;
  Steps.proceed();
  if (!Output.isWanted())
    announceInterestInConsole();
}

Stage Bench::stage() const {
  if (IsLive)
    return IsDismissed || IsOutOfTime ? Stage::Over : Stage::Typing;
  if (HasFailed || IsOutOfTime || (IsTest && (HasComplaint || Steps.isDone())))
    return Stage::Over;
  return Steps.hasMoreToType() ? Stage::Typing
         : Steps.isDone()      ? Stage::Free
                               : Stage::Stepping;
}

Reply Bench::reply() {
  if (Steps.awaitedPin() != AwaitedPin)
    for (std::optional<ChipPin> Pin :
         {std::exchange(AwaitedPin, Steps.awaitedPin()), AwaitedPin})
      if (Pin)
        announceInterest(*Pin);
  return {std::exchange(Around.Effects, {}), Around.Timeline.nextEvent(),
          stage()};
}

void Bench::finishAlone() {
  while (isStepping(stage()))
    advanceTo(Around.Timeline.nextEvent());
}

void Bench::complain(const Part &Who, const std::string &What) {
  // A runner may be a little ahead when it learns that the run is over.
  if (stage() == Stage::Over || !Who.loc())
    return;
  HasComplaint = true;
  OnFailure(Who.loc(),
            formatv("at {0}, '{1}' complains: {2}",
                    describe(Around.Timeline.now()), Who.name(), What));
}

void Bench::failStep(SourceLoc Loc, const Expectation &What, Time Within) {
  if (stage() == Stage::Over)
    return;
  HasFailed = true;
  OnFailure(Loc, formatv("expected {0} within {1}, but at {2} {3}", What.Wanted,
                         describe(Within), describe(Around.Timeline.now()),
                         What.Seen()));
}

} // namespace biplanc::bench
