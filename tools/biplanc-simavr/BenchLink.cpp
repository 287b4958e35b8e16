//===- BenchLink.cpp - Joins the chip to biplanc's bench ------------------===//

#include "BenchLink.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace biplanc {

using namespace bench;

static constexpr size_t BlockSize = 4096;

BenchLink::BenchLink(Chip &Mcu, Pins &Outside, Console &Line, int Socket)
    : Mcu(Mcu), Outside(Outside), Line(Line) {
  if (Socket < 0)
    return;
  Link.adopt(Descriptor(Socket));
  ask('T');
  if (any_of(InPins, [](Interest I) { return I != Interest::None; }))
    Outside.watch(std::bind_front(&BenchLink::noteChange, this), [this] {
      if (IsUrgent)
        ask('T');
    });
  Line.OnOutput = [this](StringRef Bytes) {
    for (uint8_t Byte : Bytes)
      if (InConsole == Interest::AtOnce)
        ask('C', Twine(unsigned(Byte)));
      else if (InConsole == Interest::InOrder)
        tell('c', Twine(unsigned(Byte)));
  };
}

void BenchLink::noteChange(ChipPin Pin, Drive How, bool IsI2C) {
  if (InPins[Pin] == Interest::None)
    return;
  tell('p', Twine(unsigned(Pin)) + " " + Twine(unsigned(How)));
  if (InPins[Pin] == Interest::AtOnce)
    (IsI2C ? MayBeAnswered : IsUrgent) = true;
}

void BenchLink::awaitAnswers() {
  if (MayBeAnswered)
    ask('T');
}

void BenchLink::tell(char Letter, const Twine &Numbers) {
  if (Link.ourEnd() < 0)
    return;
  raw_string_ostream(Unsent)
      << Letter << Mcu.nanoseconds() << ' ' << Numbers << '\n';
  if (isUpper(Letter) || Unsent.size() > BlockSize)
    Link.send(std::exchange(Unsent, {}));
}

void BenchLink::endRun() {
  tell('z');
  Link.send(Unsent);
}

void BenchLink::apply(const Effect &Done) {
  if (Done.What == Effect::Pin)
    Outside.holdForBench(Done.Index, Drive(Done.Value));
  else if (Done.What == Effect::Analog)
    Outside.setReading(Done.Index, Done.Value);
  else if (Done.What == Effect::InterestInPin)
    InPins[Done.Index] = Interest(Done.Value);
  else if (Done.What == Effect::InterestInConsole)
    InConsole = Interest(Done.Value);
}

/// A bench that has gone ends the run.
static Reply parseReply(StringRef Text) {
  SmallVector<uint64_t> Numbers;
  for (StringRef Word : split(Text, ' '))
    to_integer(Word, Numbers.emplace_back(), 10);
  if (Numbers.size() < 3)
    return {{}, Never, Stage::Over};
  Reply Said = {{}, Time(Numbers[1]), Stage(Numbers[2])};
  for (size_t I = 3; I + 2 < Numbers.size(); I += 3)
    Said.Effects.push_back({Effect::Kind(Numbers[I]), uint8_t(Numbers[I + 1]),
                            uint16_t(Numbers[I + 2])});
  return Said;
}

void BenchLink::ask(char Letter, const Twine &Numbers) {
  IsUrgent = MayBeAnswered = false;
  tell(Letter, Numbers);
  Reply Said = parseReply(Link.receiveUntil('\n'));
  if (Said.Wake == Never)
    Mcu.cancel(Alarm);
  else
    Mcu.schedule(Mcu.cyclesUntil(Said.Wake.count()), Alarm);
  tellConsole(Line, Said);
  for (const Effect &Done : Said.Effects)
    apply(Done);
  if (std::exchange(Now, Said.Now) != Now && OnStageChange)
    OnStageChange();
}

} // namespace biplanc
