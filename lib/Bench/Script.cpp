//===- Script.cpp - A bench file's steps, as they are taken ---------------===//

#include "Bench/Script.h"

namespace biplanc::bench {

/// A reading can change with time alone, so it is looked at this often.
static constexpr Time BetweenLooks = 1ms;

void Script::act(Clock::Action Act, bool Types) {
  Steps.push_back({std::move(Act), Types});
  TypingSteps += Types;
}

void Script::wait(Time Length) {
  Steps.push_back({.Length = Length});
  Longest = std::min(Longest + Length, Latest);
}

void Script::expect(SourceLoc Loc, Expectation What, Time Within) {
  wait(Within);
  Steps.back().Loc = Loc;
  Steps.back().What = std::move(What);
}

bool Script::take(const Step &S) {
  if (S.Act)
    S.Act();
  Time Left = StepBegan + S.Length - Timeline.now();
  if (S.What.Holds ? S.What.Holds() : Left <= 0s)
    return true;
  if (Left > 0s) {
    bool Looks = S.What.Holds && (LooksAtEverything || !S.What.IsFollowed);
    Alarm.start(Looks ? std::min(Left, BetweenLooks) : Left);
  } else {
    HasFailed = true;
    OnFailure(S.Loc, S.What, S.Length);
  }
  return false;
}

void Script::proceed() {
  Alarm.stop();
  while (!isDone() && !HasFailed && take(Steps.front())) {
    TypingSteps -= Steps.front().Types;
    Steps.pop_front();
    StepBegan = Timeline.now();
  }
}

} // namespace biplanc::bench
