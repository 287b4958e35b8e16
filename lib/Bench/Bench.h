//===- Bench.h - What is wired to a simulated board -------------*- C++ -*-===//
//
// This is all that a runner sees of the parts and the steps. It tells the bench
// what the board has done, in the order of its times, and asks what follows: at
// once after a change for which the bench has that Interest, and otherwise by
// the time that the last Reply has named.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_BENCH_BENCH_H
#define BIPLANC_BENCH_BENCH_H

#include "Bench/Circuit.h"
#include "Bench/ConsoleWatch.h"
#include "Bench/Script.h"
#include "llvm/Support/Error.h"
#include <memory>

namespace biplanc::bench {

class I2CBus;
class ShiftRegister;

struct Reply {
  std::vector<Effect> Effects;
  /// When to ask again, at the latest.
  Time Wake;
  Stage Now;
};

class Bench {
public:
  explicit Bench(const Board &Target);
  ~Bench();

  /// \name Setting it up
  /// @{
  void add(std::unique_ptr<Part> New);

  /// Each takes the value of an option: `--set A0=512@20`, `--i2c 0x48=25,128`.
  llvm::Error addSetting(llvm::StringRef Text);
  llvm::Error addRegisters(llvm::StringRef Text);
  void addShiftRegister();

  /// Gives what drives the pin of this number with 0 or 1, or its analog input
  /// with a reading. The error says what is wrong with the value.
  llvm::Expected<Clock::Action> prepareSetting(unsigned Number, int64_t Value);

  /// For a pin that a step is going to expect something of.
  void follow(ChipPin Pin) { IsFollowed[Pin] = true; }

  /// For a runner that has no time limit of its own.
  void endAt(Time Limit);
  /// Has the run end with the last step, or at the first complaint.
  void makeTest() { IsTest = true; }
  /// Has the run go on until dismiss(), for a user who works it by hand.
  void makeLive(bool SetsPins) {
    IsLive = true;
    HasSettings |= SetsPins;
    LastSetting = std::max<Time>(LastSetting, 8h);
  }
  void dismiss() { IsDismissed = true; }
  /// @}

  /// \name What a runner has to be able to do
  /// @{
  bool isBare() const;
  bool watchesConsole() const { return Output.isWanted() || OnOutput; }
  bool watchesPins() const;
  bool drivesPins() const;
  /// Whether a part drives a pin in answer to the board.
  bool answers() const;
  bool drivesADC() const { return Around.HasAnalog; }
  /// No step or setting comes after this.
  Time lastPlanned() const { return std::max(LastSetting, Steps.longest()); }
  /// @}

  /// \name Running
  /// @{
  /// Before the board starts. The first reply then has the bench's interests.
  void start();
  void advanceTo(Time When);
  void see(ChipPin Pin, Drive How, uint8_t Duty = High);
  /// A byte of the console's output.
  void hear(char Byte);
  /// Null if the bus has no part.
  I2CBus *i2c() const { return OnI2C.get(); }
  ShiftRegister *spi() const { return OnSPI.get(); }
  Reply reply();
  /// Takes the steps that are left, with the board standing still.
  void finishAlone();
  /// @}

  Stage stage() const;
  bool hasFailed() const { return HasFailed || HasComplaint; }
  bool isOutOfTime() const { return IsOutOfTime; }
  /// In the order of their lines.
  llvm::ArrayRef<std::unique_ptr<Part>> parts() const { return Parts; }

  Circuit Around;
  Script Steps{Around.Timeline};
  ConsoleWatch Output;

  /// Given a place in the bench file, and what has gone wrong there.
  std::function<void(SourceLoc, const std::string &)> OnFailure;
  /// Given each byte of the console's output.
  std::function<void(char)> OnOutput;

private:
  void complain(const Part &Who, const std::string &What);
  void failStep(SourceLoc Loc, const Expectation &What, Time Within);
  void announceInterest(ChipPin Pin);
  void announceInterestInConsole();

  std::vector<std::unique_ptr<Part>> Parts;
  std::unique_ptr<I2CBus> OnI2C;
  std::unique_ptr<ShiftRegister> OnSPI;
  std::array<bool, UINT8_MAX + 1> IsFollowed = {};
  std::optional<ChipPin> AwaitedPin;
  Time LastSetting = {};
  bool HasSettings = false, IsTest = false;
  bool IsLive = false, IsDismissed = false;
  bool HasFailed = false, HasComplaint = false, IsOutOfTime = false;
};

/// The pin that has this name or number on the board, or that `adc read` takes.
std::optional<unsigned> findPin(const Board &Target, llvm::StringRef Label);

} // namespace biplanc::bench

#endif
