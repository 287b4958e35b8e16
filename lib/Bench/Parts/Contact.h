//===- Contact.h - A switch that bounces ------------------------*- C++ -*-===//

#ifndef BIPLANC_BENCH_PARTS_CONTACT_H
#define BIPLANC_BENCH_PARTS_CONTACT_H

#include "Bench/Clock.h"
#include <array>

namespace biplanc::bench {

class Contact {
public:
  Contact(Clock &Timeline, Clock::Action OnChange)
      : OnChange(std::move(OnChange)), Next(Timeline, [this] { bounce(); }) {}

  bool isClosed() const { return IsPressed != (Bounces % 2 == 1); }

  /// It changes at once, and then goes back three times within 1.6 ms.
  void press(bool Pressed) {
    if (std::exchange(IsPressed, Pressed) == Pressed)
      return;
    Bounces = 0;
    carryOn();
  }

private:
  static constexpr std::array<Time, 6> Gaps = {120us, 180us, 150us,
                                               350us, 600us, 200us};

  void bounce() {
    ++Bounces;
    carryOn();
  }

  void carryOn() {
    if (Bounces < Gaps.size())
      Next.start(Gaps[Bounces]);
    OnChange();
  }

  Clock::Action OnChange;
  Timer Next;
  bool IsPressed = false;
  unsigned Bounces = 0;
};

} // namespace biplanc::bench

#endif
