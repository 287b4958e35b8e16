//===- Clock.cpp - The board's time, and what is due in it ----------------===//

#include "Bench/Clock.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace biplanc::bench {

std::optional<Time> parseTime(StringRef Text) {
  size_t Places = 3;
  if (Text.consume_back("us"))
    Places = 0;
  else if (!Text.consume_back("ms") && Text.consume_back("s"))
    Places = 6;
  auto [Whole, Fraction] = Text.split('.');
  if (Text.empty() || Text.ends_with('.'))
    return std::nullopt;
  Fraction = Fraction.rtrim('0');
  uint64_t Us = 0;
  if (Fraction.size() > Places ||
      !to_integer(("0" + Whole + Fraction).str() +
                      std::string(Places - Fraction.size(), '0'),
                  Us, 10) ||
      Us >= uint64_t(Latest / 1us))
    return std::nullopt;
  return std::chrono::microseconds(Us);
}

std::string describe(Time Length) {
  auto [Unit, Name] = Length >= 1s || Length == 0s ? std::pair(Time(1s), "s")
                      : Length >= 1ms              ? std::pair(Time(1ms), "ms")
                      : Length >= 1us              ? std::pair(Time(1us), "us")
                                                   : std::pair(Time(1ns), "ns");
  std::string Number =
      formatv("{0:f3}", double(Length.count()) / double(Unit.count()));
  return (StringRef(Number).rtrim('0').rtrim('.') + " " + Name).str();
}

void Clock::advanceTo(Time When) {
  while (!Events.empty() && nextEvent() <= When) {
    auto Event = Events.extract(Events.begin());
    Now = std::max(Now, Event.key());
    Event.mapped()();
  }
  Now = std::max(Now, When);
}

void Timer::start(Time Delay) {
  stop();
  Pending = Source.Events.emplace(Source.now() + Delay, [this] {
    Pending.reset();
    Due();
  });
}

void Timer::stop() {
  if (Pending)
    Source.Events.erase(*Pending);
  Pending.reset();
}

} // namespace biplanc::bench
