//===- Clock.h - The board's time, and what is due in it --------*- C++ -*-===//

#ifndef BIPLANC_BENCH_CLOCK_H
#define BIPLANC_BENCH_CLOCK_H

#include "llvm/ADT/StringRef.h"
#include <chrono>
#include <functional>
#include <map>
#include <optional>
#include <string>

namespace biplanc::bench {

using namespace std::chrono_literals;

/// A length of the board's time, or a moment since it was switched on.
using Time = std::chrono::nanoseconds;

inline constexpr Time Never = Time::max();

/// No step or setting comes later, since an emulator's alarm may count
/// milliseconds in 32 bits.
inline constexpr Time Latest = std::chrono::milliseconds(1LL << 32);

/// Reads `20`, `0.5ms`, `580us` or `1.5s`, in whole microseconds.
std::optional<Time> parseTime(llvm::StringRef Text);

/// To three places at most: "350 ns", "37 us", "1.52 ms", "2 s".
std::string describe(Time Length);

class Clock {
public:
  using Action = std::function<void()>;

  Time now() const { return Now; }
  Time nextEvent() const {
    return Events.empty() ? Never : Events.begin()->first;
  }

  /// Actions that share a time run in the order in which they were given.
  void at(Time When, Action Due) { Events.emplace(When, std::move(Due)); }

  /// Runs what is due on the way. A time that has passed changes nothing.
  void advanceTo(Time When);

private:
  friend class Timer;

  Time Now = {};
  std::multimap<Time, Action> Events;
};

/// An action that can be put off or called off.
class Timer {
public:
  Timer(Clock &Source, Clock::Action Due)
      : Source(Source), Due(std::move(Due)) {}
  Timer(const Timer &) = delete;
  Timer &operator=(const Timer &) = delete;
  ~Timer() { stop(); }

  /// Takes the place of any earlier start.
  void start(Time Delay);
  void stop();

private:
  Clock &Source;
  Clock::Action Due;
  std::optional<decltype(Clock::Events)::iterator> Pending;
};

} // namespace biplanc::bench

#endif
