//===- Wire.h - A board's pin, and all that is joined to it -----*- C++ -*-===//

#ifndef BIPLANC_BENCH_WIRE_H
#define BIPLANC_BENCH_WIRE_H

#include <cstdint>
#include <functional>
#include <list>
#include <optional>

namespace biplanc::bench {

/// What one side does to a wire. The runners send these numbers.
enum class Drive : uint8_t { None, PullDown, PullUp, Low, High };

inline bool isFirm(Drive How) { return How >= Drive::Low; }
inline Drive firmly(bool High) { return High ? Drive::High : Drive::Low; }

/// A duty from Low to High, or Floating. Only the host's PWM gives one between.
enum Level : uint16_t { Low = 0, High = 255, Floating = 256 };

class Part;
class Wire;

/// One of a part's pins.
class Lead {
public:
  Lead(Wire &Joined, Part &Owner, Drive AtRest);

  Level level() const;
  /// A wire that floats is neither.
  /// @{
  bool isHigh() const;
  bool isLow() const { return level() <= High / 2; }
  /// @}
  Drive boardSide() const;

  void drive(bool IsHigh) { hold(firmly(IsHigh)); }
  void release() { hold(AtRest); }
  /// As an open collector does.
  void sink(bool Sinks) { hold(Sinks ? Drive::Low : AtRest); }

  /// Neither tells of what the lead has done itself.
  /// @{
  std::function<void(bool IsHigh)> OnEdge;
  /// Of the level, or of the board's side.
  std::function<void()> OnChange;
  /// @}

private:
  friend class Part;
  friend class Wire;

  void hold(Drive How);

  Wire &Joined;
  Part &Owner;
  const Drive AtRest;
  Drive Held = Drive::None;
  bool WasHigh;
};

class Wire {
public:
  Level level() const;
  bool isHigh() const { return level() > High / 2 && level() != Floating; }
  /// What all but the board make of it.
  Drive outside() const;

  Lead &join(Part &Owner, Drive AtRest) {
    return Leads.emplace_back(*this, Owner, AtRest);
  }

  /// \p Duty is that of a firm High.
  void setBoardSide(Drive How, uint8_t Duty);
  /// As through a resistor, so that it fights with nothing. Of this and a part,
  /// the one that pulls low wins.
  void set(bool IsHigh);

  bool isUsed() const { return !Leads.empty(); }
  /// Whether a part may drive a pin because this one has changed.
  bool isAnswered() const;

  /// Called after each change, before any lead hears of it.
  std::function<void()> OnChange;
  /// Called with a part that drives against the board, or against \p Other.
  std::function<void(Part &, const Part *Other, bool IsHigh)> OnFight;

private:
  friend class Lead;

  void settle(const Lead *Cause);
  void findFights();

  Drive Board = Drive::None;
  uint8_t BoardDuty = High;
  std::optional<bool> Setting;
  std::list<Lead> Leads;
};

} // namespace biplanc::bench

#endif
