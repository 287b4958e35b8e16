//===- Part.cpp - What every simulated part has ---------------------------===//

#include "Bench/Part.h"

using namespace llvm;

namespace biplanc::bench {

Part::Part(const Placing &At) : Around(At.Around), Name(At.Name), Loc(At.Loc) {
  Quantities.push_back({.Name = "connected",
                        .Get = [this] { return IsConnected; },
                        .Set = [this](double On) { setConnected(On != 0); },
                        .Highest = 1,
                        .IsMinor = true});
}

void Part::setConnected(bool Connected) {
  if (std::exchange(IsConnected, Connected) == Connected)
    return;
  ++Life;
  PoweredAt = now();
  for (Lead *L : Leads)
    L->release();
  Connected ? powerUp() : powerDown();
}

void Part::after(Time Delay, Clock::Action Due) {
  Around.Timeline.at(now() + Delay, [this, Then = Life, Due = std::move(Due)] {
    if (IsConnected && Life == Then)
      Due();
  });
}

void Part::play(Lead &Out, Time Delay, ArrayRef<Time> Lengths) {
  for (auto [Position, Length] : enumerate(Lengths)) {
    after(Delay, [&Out, Sinks = Position % 2 == 0] { Out.sink(Sinks); });
    Delay += Length;
  }
  after(Delay, [&Out] { Out.release(); });
}

Lead &Part::input(ChipPin Pin) {
  return *Leads.emplace_back(&Around.wire(Pin).join(*this, Drive::None));
}

Lead &Part::output(ChipPin Pin, Drive AtRest) {
  DrivesPins = true;
  return *Leads.emplace_back(&Around.wire(Pin).join(*this, AtRest));
}

Quantity &Part::control(StringRef Label, double &Value, double Lowest,
                        double Highest) {
  Quantity &New = reading(Label, [&Value] { return Value; });
  New.Set = [&Value](double To) { Value = To; };
  New.Lowest = Lowest;
  New.Highest = Highest;
  New.IsWhole = false;
  return New;
}

Quantity &Part::control(StringRef Label, bool &Value) {
  Quantity &New = reading(Label, [&Value] { return Value; });
  New.Set = [&Value](double To) { Value = To != 0; };
  New.Highest = 1;
  return New;
}

Quantity &Part::action(StringRef Label, double Lowest, double Highest,
                       std::function<void(double)> Do) {
  Quantities.push_back({.Name = Label.str(),
                        .Set = std::move(Do),
                        .Lowest = Lowest,
                        .Highest = Highest,
                        .IsMinor = true});
  return Quantities.back();
}

Quantity &Part::reading(const Twine &Label, std::function<double()> Get) {
  return Quantities.emplace_back(Label.str(), std::move(Get));
}

Quantity &Part::textReading(StringRef Label, std::function<std::string()> Get) {
  Quantities.push_back({.Name = Label.str(), .GetText = std::move(Get)});
  return Quantities.back();
}

void Part::whenSet(Quantity &Control, Clock::Action Follow) {
  Control.Set = [Set = std::move(Control.Set),
                 Follow = std::move(Follow)](double To) {
    Set(To);
    Follow();
  };
}

} // namespace biplanc::bench
