//===- BenchLink.h - Joins the chip to biplanc's bench ----------*- C++ -*-===//
//
// lib/Emulate/BenchServer.h has the messages.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_SIMAVR_BENCHLINK_H
#define BIPLANC_SIMAVR_BENCHLINK_H

#include "Emulate/BenchServer.h"
#include "Pins.h"

namespace biplanc {

class BenchLink {
public:
  /// With a \p Socket of -1 there is no bench, and nothing here has any effect.
  BenchLink(Chip &Mcu, Pins &Outside, Console &Line, int Socket);
  BenchLink(const BenchLink &) = delete;
  BenchLink &operator=(const BenchLink &) = delete;

  /// The I2C controller's changes are not answered one by one. It calls this
  /// where a part may have its say.
  void awaitAnswers();

  void beginSPIByte(unsigned Mode) { tell('s', llvm::Twine(Mode)); }
  void endRun();

  /// Called when the steps are done, or the bench ends the run.
  std::function<void()> OnStageChange;
  bench::Stage stage() const { return Now; }

private:
  void noteChange(ChipPin Pin, bench::Drive How, bool IsI2C);
  void tell(char Letter, const llvm::Twine &Numbers = "");
  void ask(char Letter, const llvm::Twine &Numbers = "");
  void apply(const bench::Effect &Done);

  Chip &Mcu;
  Pins &Outside;
  Console &Line;
  Channel Link;
  std::string Unsent;
  std::array<bench::Interest, UINT8_MAX + 1> InPins = {};
  bench::Stage Now = bench::Stage::Free;
  bench::Interest InConsole = bench::Interest::None;
  bool MayBeAnswered = false, IsUrgent = false;
  Chip::Timer Alarm = [this] {
    ask('T');
    return 0;
  };
};

} // namespace biplanc

#endif
