//===- Waveforms.cpp - The pins' changes during a run ---------------------===//

#include "Bench/Waveforms.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/FormatVariadic.h"
#include <cmath>

using namespace llvm;

namespace biplanc::bench {

static constexpr uint64_t NanosecondsPerMs = 1'000'000;
static constexpr unsigned Columns = 60;

Waveforms::Waveforms(const Board &Target, ArrayRef<ChipPin> Hidden)
    : Target(Target) {
  for (unsigned Number : seq(HostPinCount))
    if (std::optional<ChipPin> Pin = Target.chipPin(Number);
        Pin && !is_contained(Hidden, *Pin))
      Numbers.try_emplace(*Pin, Number);
}

void Waveforms::add(Time When, ChipPin Pin, Level Now) {
  auto Number = Numbers.find(Pin);
  if (IsCutShort || Number == Numbers.end())
    return;
  auto Known = Waves.find(Number->second);
  if (Now ==
      (Known == Waves.end() ? Floating : Known->second.Changes.back().Level))
    return;
  endAt(When);
  IsCutShort = ++Count > MostChanges;
  if (IsCutShort)
    return;
  if (Known == Waves.end())
    Known = Waves.emplace(Number->second, Wave{Target.labelOf(Number->second)})
                .first;
  Known->second.Changes.push_back({End, Now});
}

void Waveforms::endAt(Time When) {
  if (!IsCutShort)
    End = std::max<uint64_t>(End, When.count());
}

std::optional<uint64_t> Waveforms::cutShortAtMs() const {
  return IsCutShort ? std::optional(End / NanosecondsPerMs) : std::nullopt;
}

std::string Waveforms::asVCD() const {
  std::string Text;
  raw_string_ostream OS(Text);
  OS << "$version biplanc $end\n$timescale 1 ns $end\n$scope module pins "
        "$end\n";
  struct Edge {
    uint64_t Time;
    unsigned Pin;
    char Value;
    size_t Order = 0;
  };
  std::vector<Edge> Edges;
  for (const auto &[Pin, W] : Waves) {
    OS << formatv("$var wire 1 p{0} {1}_{0} $end\n", Pin,
                  isDigit(W.Label.front()) ? "pin" : W.Label);
    Edges.push_back({0, Pin, 'z'});
    for (auto [Position, C] : enumerate(W.Changes)) {
      Edges.push_back({C.Nanoseconds, Pin,
                       C.Level == Floating ? 'z'
                       : C.Level           ? '1'
                                           : '0'});
      if (C.Level == Low || C.Level >= High)
        continue;
      // The host gives only a duty, which is shown as pulses of 1 kHz.
      uint64_t Until = Position + 1 < W.Changes.size()
                           ? W.Changes[Position + 1].Nanoseconds
                           : End;
      uint64_t Width = NanosecondsPerMs * C.Level / High;
      for (uint64_t Rise = C.Nanoseconds;
           Rise + Width < Until && Edges.size() < MostChanges;) {
        Edges.push_back({Rise + Width, Pin, '0'});
        Rise += NanosecondsPerMs;
        if (Rise < Until)
          Edges.push_back({Rise, Pin, '1'});
      }
    }
  }
  OS << "$upscope $end\n$enddefinitions $end\n#0\n";
  for (auto [Position, E] : enumerate(Edges))
    E.Order = Position;
  std::ranges::sort(Edges, {},
                    [](const Edge &E) { return std::pair(E.Time, E.Order); });
  uint64_t Now = 0;
  for (const Edge &E : Edges) {
    if (std::exchange(Now, E.Time) != E.Time)
      OS << '#' << Now << '\n';
    OS << E.Value << 'p' << E.Pin << '\n';
  }
  if (End != Now)
    OS << '#' << End << '\n';
  return Text;
}

std::string Waveforms::drawRow(const Wave &W) const {
  static constexpr std::array Bars = {"▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"};
  std::string Row;
  uint16_t Level = Floating;
  auto Next = W.Changes.begin();
  for (uint64_t Column = 0, Now = 0; Column < Columns; ++Column) {
    uint64_t Until = std::max<uint64_t>(End, Columns) * (Column + 1) / Columns;
    uint64_t Driven = 0;
    double Area = 0;
    unsigned Edges = 0;
    while (Now < Until) {
      bool Changes = Next != W.Changes.end() && Next->Nanoseconds < Until;
      uint64_t To = Changes ? std::max(Now, Next->Nanoseconds) : Until;
      if (Level != Floating) {
        Driven += To - Now;
        Area += double(To - Now) * Level / double(High);
      }
      Now = To;
      if (Changes) {
        Edges += Level != Floating;
        Level = Next++->Level;
      }
    }
    if (!Driven) {
      Row += "·";
      continue;
    }
    auto Height =
        size_t(std::lround(Area / double(Driven) * (Bars.size() - 1)));
    // A pulse shows, however short it is.
    Row += Bars[Edges > 2 || (Edges == 2 && Column)
                    ? std::clamp<size_t>(Height, 1, Bars.size() - 2)
                    : Height];
  }
  return Row;
}

void Waveforms::draw(raw_ostream &OS) const {
  if (Waves.empty()) {
    OS << "no pin was driven\n";
    return;
  }
  size_t Width = 0;
  for (const Wave &W : make_second_range(Waves))
    Width = std::max(Width, W.Label.size());
  for (const Wave &W : make_second_range(Waves))
    OS << right_justify(W.Label, Width) << ' ' << drawRow(W) << '\n';
  double Ms = double(End) / NanosecondsPerMs;
  std::string Length =
      Ms < 100 ? formatv("{0:f3} ms", Ms) : formatv("{0:f0} ms", Ms);
  OS.indent(Width + 1) << '0' << right_justify(Length, Columns - 1) << '\n';
}

} // namespace biplanc::bench
