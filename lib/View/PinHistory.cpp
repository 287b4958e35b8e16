//===- PinHistory.cpp - The last seconds of each pin ----------------------===//

#include "View/PinHistory.h"
#include "llvm/ADT/Sequence.h"

using namespace llvm;

namespace biplanc::view {

using namespace bench;

PinHistory::PinHistory(Bench &Wired, ArrayRef<ChipPin> Hidden)
    : Around(Wired.Around) {
  for (unsigned Number : seq(HostPinCount)) {
    std::optional<ChipPin> Pin = Around.Target.chipPin(Number);
    if (!Pin || is_contained(Hidden, *Pin))
      continue;
    Wire &Joined = Wired.Around.wire(*Pin);
    Track &T = Tracks.emplace(Number, Track{&Joined}).first->second;
    Wired.follow(*Pin);
    Joined.OnChange = [this, &T, Earlier = Joined.OnChange] {
      Earlier();
      catchUp(T);
      bool WasHigh = T.Now != Low && T.Now != Floating;
      T.Now = T.Joined->level();
      T.HasEdge |= WasHigh != (T.Now != Low && T.Now != Floating);
      T.IsShown |= T.Now != Floating;
    };
  }
}

void PinHistory::show(unsigned Number) {
  if (auto Found = Tracks.find(Number); Found != Tracks.end())
    Found->second.IsShown = true;
}

void PinHistory::catchUp(Track &T) const {
  Time Length =
      Around.Timeline.now() - std::exchange(T.Since, Around.Timeline.now());
  if (T.Now != Floating)
    T.Area += double(Length.count()) * double(T.Now) / double(High);
}

void PinHistory::endSlice() {
  for (Track &T : make_second_range(Tracks)) {
    catchUp(T);
    if (!T.IsShown)
      continue;
    T.Duty = std::min(std::exchange(T.Area, 0) / double(Slice.count()), 1.0);
    char Mark = char('1' + std::lround(7 * T.Duty));
    if (!std::exchange(T.HasEdge, false) && (T.Now == Low || T.Now >= High))
      Mark = T.Now == Floating ? ' ' : T.Now == High ? '^' : '_';
    T.Past += Mark;
    if (T.Past.size() > Slices)
      T.Past.erase(0, 1);
  }
}

json::Array PinHistory::describe() const {
  json::Array All;
  for (const auto &[Number, T] : Tracks)
    if (T.IsShown)
      All.push_back(json::Object{{"number", Number},
                                 {"label", Around.Target.labelOf(Number)},
                                 {"past", T.Past},
                                 {"duty", T.Duty},
                                 {"isHigh", T.Joined->isHigh()},
                                 {"isWired", T.Joined->isUsed()}});
  return All;
}

} // namespace biplanc::view
