//===- Session.h - One run, as the page sees and works it -------*- C++ -*-===//
//
// It is a timer on the bench, so it holds any runner back to real time. It
// sends a line of JSON with the whole state, and takes these lines:
//
//   pause, resume
//   set ..., type ...   a step, which is taken at the next slice of time
//   wait 80ms           holds the next steps back, as while a key is down
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_VIEW_SESSION_H
#define BIPLANC_VIEW_SESSION_H

#include "Bench/File/BenchFile.h"
#include "Process/Channel.h"
#include "View/PinHistory.h"

namespace biplanc::view {

class Session {
public:
  /// \p Facts are those that do not change in a run.
  Session(bench::Bench &Wired, bench::BenchFile &File, Channel &Link,
          llvm::ArrayRef<ChipPin> Hidden, llvm::json::Object Facts);
  Session(const Session &) = delete;
  Session &operator=(const Session &) = delete;
  /// Sends the last state.
  ~Session() { publish(); }

  PinHistory &pins() { return Pins; }

private:
  using RealClock = std::chrono::steady_clock;

  bench::Time now() const { return Wired.Around.Timeline.now(); }
  void tick();
  void keepPace();
  void listen(RealClock::duration Patience);
  void takeSteps();
  void noteAct(llvm::StringRef Step);
  void publish();

  bench::Bench &Wired;
  bench::BenchFile &File;
  Channel &Link;
  const llvm::json::Object Facts;
  PinHistory Pins;
  bench::Timer Ticker;

  /// The moment at which the board's time would have begun, had it kept up.
  std::optional<RealClock::time_point> Origin;
  RealClock::time_point PublishedAt;
  bool IsPaused = false;

  std::string Output;
  std::deque<std::string> Waiting;
  bench::Time HeldUntil = {};

  /// What has been done, as steps, and when the last was.
  std::string Done;
  bench::Time DoneAt = {};
  bool IsDoneWhole = true;
};

} // namespace biplanc::view

#endif
