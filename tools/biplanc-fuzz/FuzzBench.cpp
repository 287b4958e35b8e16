//===- FuzzBench.cpp - From any bench file to a run of its parts ----------===//

#include "Basic/Encoding.h"
#include "Bench/File/BenchFile.h"
#include "Bench/I2C.h"
#include <random>

using namespace llvm;
using namespace biplanc;
using namespace biplanc::bench;

/// Stands in for firmware, and does anything at all to the pins and the bus.
static void shake(Bench &Wired, uint32_t Seed) {
  constexpr std::array<Time, 8> Gaps = {400ns, 800ns,  5us, 65us,
                                        500us, 1500us, 2ms, 20ms};
  std::minstd_rand Dice(Seed);
  Wired.start();
  for (unsigned Turn = 0; Turn < 300 && Wired.stage() != Stage::Over; ++Turn) {
    Wired.advanceTo(Wired.Around.Timeline.now() + Gaps[Dice() % Gaps.size()]);
    Wired.see(Dice() % 32, Drive(Dice() % 5));
    Wired.hear(char(Dice()));
    for (uint8_t Address : make_first_range(Wired.Around.OnI2C)) {
      I2CBus &Bus = *Wired.i2c();
      Bus.begin(Address << 1 | Dice() % 2);
      for (unsigned Left = Dice() % 5; Left; --Left)
        Bus.put(Dice() % 4 ? Dice() : Bus.get());
    }
    Wired.reply();
  }
  for (const std::unique_ptr<Part> &P : Wired.parts()) {
    P->draw();
    for (const Quantity &Q : P->quantities())
      if (Q.Get || Q.GetText)
        Q.show();
  }
}

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer sets the name.
extern "C" int LLVMFuzzerTestOneInput(const uint8_t *Data, size_t Size) {
  static const std::array Boards = {cantFail(loadBoard("host")),
                                    cantFail(loadBoard("uno")),
                                    cantFail(loadBoard("microbit"))};
  std::optional<std::string> Text = expectedToOptional(
      decodeText({reinterpret_cast<const char *>(Data), Size}));
  if (!Text)
    return 0;
  BenchFile File("/nonexistent/fuzzed.bench", *Text);
  File.readProgram();
  // Board files have a fuzzer of their own, and a path could be a device's.
  if (!StringRef(*Text).contains('/'))
    File.readBoard();
  Bench Wired(Boards[Size % Boards.size()]);
  File.wire(Wired);
  Wired.OnFailure = [&](SourceLoc Loc, const std::string &What) {
    File.reportFailure(nulls(), Loc, What);
  };
  if (!File.reportMistakes(nulls()))
    shake(Wired, Size);
  return 0;
}
