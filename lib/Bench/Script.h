//===- Script.h - A bench file's steps, as they are taken -------*- C++ -*-===//

#ifndef BIPLANC_BENCH_SCRIPT_H
#define BIPLANC_BENCH_SCRIPT_H

#include "Basic/Source.h"
#include "Bench/Clock.h"
#include <deque>

namespace biplanc::bench {

/// How far the steps have come. The runners take these numbers.
enum class Stage : uint8_t {
  /// There are none left, and the run ends as it would without a bench.
  Free,
  /// The run goes on, even after `stop` or the end of its input.
  Stepping,
  /// Likewise, and standard input waits, as a step has yet to type.
  Typing,
  /// The run ends now.
  Over,
};

inline bool isStepping(Stage Now) {
  return Now == Stage::Stepping || Now == Stage::Typing;
}

/// What an `expect` waits for.
struct Expectation {
  std::function<bool()> Holds;
  /// `the angle of 'arm' to be 90`
  std::string Wanted;
  /// `it is 45`
  std::function<std::string()> Seen;
  /// Whether the script is reminded of every change that could make it hold.
  bool IsFollowed = false;
  /// The pin of which the runner has to tell at once meanwhile.
  std::optional<uint8_t> Pin = {};
};

class Script {
public:
  explicit Script(Clock &Timeline)
      : Timeline(Timeline), Alarm(Timeline, [this] { proceed(); }) {}

  /// Each adds a step.
  /// @{
  void act(Clock::Action Act, bool Types = false);
  void wait(Time Length);
  void expect(SourceLoc Loc, Expectation What, Time Within);
  /// @}

  /// The most time that the steps can take.
  Time longest() const { return Longest; }
  bool isDone() const { return Steps.empty(); }
  bool hasMoreToType() const { return TypingSteps; }

  std::optional<uint8_t> awaitedPin() const {
    return isDone() ? std::nullopt : Steps.front().What.Pin;
  }

  /// For a runner that cannot tell of a change at once.
  void lookAtEverything() { LooksAtEverything = true; }

  /// Takes every step that can be taken now.
  void proceed();
  /// To be called after a change that an expectation may be following.
  void remind() {
    if (!isDone() && Steps.front().What.IsFollowed)
      proceed();
  }

  /// Given the `expect` that has failed, after which no step is taken.
  std::function<void(SourceLoc, const Expectation &, Time Within)> OnFailure;

private:
  struct Step {
    Clock::Action Act = {};
    bool Types = false;
    Time Length = {};
    SourceLoc Loc = {};
    Expectation What = {};
  };

  /// False if the step needs more time, or has failed.
  bool take(const Step &S);

  Clock &Timeline;
  Timer Alarm;
  std::deque<Step> Steps;
  unsigned TypingSteps = 0;
  Time Longest = {}, StepBegan = {};
  bool LooksAtEverything = false, HasFailed = false;
};

} // namespace biplanc::bench

#endif
