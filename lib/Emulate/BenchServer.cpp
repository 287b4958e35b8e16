//===- BenchServer.cpp - The bench, for a runner in another process -------===//

#include "Emulate/BenchServer.h"
#include "Bench/PlainParts.h"
#include "Bench/Waveforms.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace biplanc {

using namespace bench;

static uint64_t takeNumber(StringRef &Text, uint64_t Default = 0) {
  Text = Text.ltrim(' ');
  Text.consumeInteger(10, Default);
  return Default;
}

/// Gives the result.
static unsigned carryOut(Bench &Wired, char Letter, StringRef Numbers) {
  I2CBus *I2C = Wired.i2c();
  ShiftRegister *SPI = Wired.spi();
  uint8_t First = takeNumber(Numbers);
  switch (Letter) {
  case 'p': {
    auto How = Drive(takeNumber(Numbers));
    Wired.see(First, How, takeNumber(Numbers, High));
    return 0;
  }
  case 's':
    if (SPI)
      SPI->expectByte(First);
    return 0;
  case 'e':
    if (I2C)
      I2C->end();
    return 0;
  case 'z':
    if (Waveforms *Record = Wired.Around.Record)
      Record->endAt(Wired.Around.Timeline.now());
    return 0;
  case 'c':
  case 'C':
    Wired.hear(char(First));
    return 0;
  case 'A':
    return I2C && I2C->begin(First);
  case 'P':
    return I2C && I2C->put(First);
  case 'G':
    return I2C ? I2C->get() : UINT8_MAX;
  case 'S':
    return SPI ? SPI->exchange(First) : UINT8_MAX;
  default:
    return 0;
  }
}

void tellConsole(Console &Line, const Reply &Said) {
  for (const Effect &E : Said.Effects)
    if (E.What == Effect::Typed)
      Line.type(char(E.Value));
  Line.followScript(Said.Now != Stage::Free, Said.Now == Stage::Typing);
}

std::string serveMessage(Bench &Wired, StringRef Message, Console *Line) {
  char Letter = Message.front();
  StringRef Numbers = Message.drop_front();
  Wired.advanceTo(Time(takeNumber(Numbers)));
  unsigned Result = carryOut(Wired, Letter, Numbers);
  if (isLower(Letter))
    return "";

  Reply Said = Wired.reply();
  if (Line)
    tellConsole(*Line, Said);
  std::string Answer;
  raw_string_ostream OS(Answer);
  OS << Result << ' ' << Said.Wake.count() << ' ' << unsigned(Said.Now);
  for (const Effect &E : Said.Effects)
    OS << ' ' << unsigned(E.What) << ' ' << unsigned(E.Index) << ' ' << E.Value;
  OS << '\n';
  return Answer;
}

void serveBench(Bench &Wired, Channel &Link) {
  for (std::string Message; !(Message = Link.receiveUntil('\n')).empty();)
    Link.send(serveMessage(Wired, Message));
}

} // namespace biplanc
