//===- Part.h - What every simulated part has -------------------*- C++ -*-===//

#ifndef BIPLANC_BENCH_PART_H
#define BIPLANC_BENCH_PART_H

#include "Basic/Source.h"
#include "Bench/Circuit.h"
#include "Bench/Quantity.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/Support/FormatVariadic.h"
#include <deque>
#include <set>

namespace biplanc::bench {

/// What a `part` line says.
struct Placing {
  Circuit &Around;
  std::string Name;
  SourceLoc Loc = {};
  /// For each word of the kind's wiring: a ChipPin, an address, a count, or the
  /// number that `adc read` would be given.
  std::vector<unsigned> Wiring = {};
  /// How many parts there are before it.
  unsigned Position = 0;
};

/// Rows of text that show a part in a terminal.
using Picture = std::vector<std::string>;

class Part {
public:
  Part(const Part &) = delete;
  Part &operator=(const Part &) = delete;
  virtual ~Part() = default;

  const std::string &name() const { return Name; }
  SourceLoc loc() const { return Loc; }
  const std::deque<Quantity> &quantities() const { return Quantities; }
  bool isConnected() const { return IsConnected; }
  virtual bool drivesPins() const { return DrivesPins; }

  /// Whether it has to know the time of an edge to better than 0.1 ms.
  virtual bool needsFineTime() const { return false; }

  /// Gives it power, as at the start, or takes all its wires off.
  void setConnected(bool Connected);

  /// A display's has the same size at all times, and any other's is empty.
  virtual Picture draw() const { return {}; }

  /// Says how the firmware has broken the part's rules: once for each \p
  /// Format.
  template <typename... Ts> void complain(const char *Format, Ts &&...Values) {
    if (Complaints.insert(Format).second)
      Around.OnComplaint(*this,
                         llvm::formatv(Format, std::forward<Ts>(Values)...));
  }

protected:
  explicit Part(const Placing &At);

  /// Forgets what the part would forget without power. Its leads are at rest.
  virtual void powerUp() {}
  virtual void powerDown() {}

  Time now() const { return Around.Timeline.now(); }
  Time sincePowerUp() const { return now() - PoweredAt; }

  /// The action is dropped if the part is unplugged first.
  void after(Time Delay, Clock::Action Due);

  /// After \p Delay, sinks the lead and lets it go by turns, for each length.
  void play(Lead &Out, Time Delay, llvm::ArrayRef<Time> Lengths);

  Lead &input(ChipPin Pin);
  Lead &output(ChipPin Pin, Drive AtRest = Drive::None);

  /// Each gives the new quantity, to be adjusted.
  /// @{
  Quantity &control(llvm::StringRef Label, double &Value, double Lowest,
                    double Highest);
  /// One that is 0 or 1.
  Quantity &control(llvm::StringRef Label, bool &Value);
  /// One that does something with a whole number, and has no value of its own.
  Quantity &action(llvm::StringRef Label, double Lowest, double Highest,
                   std::function<void(double)> Do);
  Quantity &reading(const llvm::Twine &Label, std::function<double()> Get);
  Quantity &textReading(llvm::StringRef Label,
                        std::function<std::string()> Get);
  /// @}
  /// Has \p Follow called each time that the control has been set.
  static void whenSet(Quantity &Control, Clock::Action Follow);

  Circuit &Around;

private:
  const std::string Name;
  const SourceLoc Loc;
  std::deque<Quantity> Quantities;
  std::vector<Lead *> Leads;
  std::set<const char *> Complaints;
  bool IsConnected = false, DrivesPins = false;
  Time PoweredAt = {};
  /// How often it has been unplugged.
  unsigned Life = 0;
};

} // namespace biplanc::bench

#endif
