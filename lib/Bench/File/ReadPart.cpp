//===- ReadPart.cpp - The line that wires a part --------------------------===//

#include "Basic/Spelling.h"
#include "Bench/File/Readers.h"
#include "Bench/I2C.h"
#include "Bench/Kinds.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace biplanc::bench {

namespace {
struct Kind {
  StringRef Spelling, Wiring;
  std::unique_ptr<Part> (*Make)(const Placing &);
};
} // namespace

static constexpr std::array Kinds = {
#define KIND(Name, Spelling, Wiring) Kind{Spelling, Wiring, make##Name},
#include "Bench/Kinds.def"
};

/// Of the pixels on a strip, or the chips in a chain.
static constexpr unsigned HighestCount = 1024;

std::optional<unsigned> takePin(Line &L, const Board &Target, PinUse Use) {
  const Word *W = L.take("a pin");
  if (!W)
    return std::nullopt;
  std::optional<unsigned> Number = findPin(Target, W->Spelling);
  if (!Number)
    Number = findPin(Target, W->Spelling.upper());
  auto Suits = [&](unsigned Pin) {
    return Use == PinUse::Either ||
           (Use == PinUse::Analog ? Target.analogChannel(Pin)
                                  : Target.chipPin(Pin));
  };
  if (Number && Suits(*Number))
    return Number;
  SpellingGuess Guess(W->Spelling);
  for (const auto &[Name, Pin] : Target.PinNames)
    if (Suits(Pin))
      Guess.consider(Name);
  return L.reject(W->loc(), Diag::NoBenchPin, Target.Name,
                  Use == PinUse::Analog ? "analog input" : "pin", W->Spelling,
                  Guess.hintOr("write its number or name, as a program does"));
}

static std::string usageOf(const Kind &K) {
  std::string Usage = "part NAME " + K.Spelling.str();
  for (StringRef Terminal : split(K.Wiring, ' ')) {
    if (Terminal.contains('='))
      Usage += " [" + Terminal.split('=').first.str() + "]";
    else if (!Terminal.starts_with('<'))
      Usage += Terminal == "ANALOG" ? " PIN" : " " + Terminal.str();
  }
  return Usage;
}

static std::optional<unsigned>
takeAddress(Line &L, const Kind &K, const Circuit &Around, unsigned Usual) {
  if (!Around.Target.hasI2C())
    return L.reject(L.last().loc(), Diag::BoardLacksPart, Around.Target.Name,
                    "I2C bus", K.Spelling);
  std::optional<unsigned> Address =
      L.isAtEnd() ? Usual
                  : L.takeNumber("an address", 0, HighestI2CAddress, true);
  if (auto Other = Address ? Around.OnI2C.find(*Address) : Around.OnI2C.end();
      Other != Around.OnI2C.end())
    return L.reject(L.last().loc(), Diag::AddressIsTaken,
                    Other->second->name());
  return Address;
}

/// \p Taken has the pins that the part is on so far.
static std::optional<unsigned> takeTerminal(Line &L, const Kind &K,
                                            StringRef Terminal,
                                            const Circuit &Around,
                                            std::set<unsigned> &Taken) {
  const Board &Target = Around.Target;
  auto [Name, Default] = Terminal.split('=');
  unsigned Usual = 0;
  to_integer(Default, Usual);
  if (Name == "ADDRESS")
    return takeAddress(L, K, Around, Usual);
  if (Name == "COUNT")
    return Usual && L.isAtEnd()
               ? Usual
               : L.takeNumber("a count", 1, HighestCount, true);
  if (Name == "ANALOG")
    return takePin(L, Target, PinUse::Analog);
  if (Name.starts_with('<')) {
    if (std::optional<unsigned> Own = findPin(Target, Name.trim("<>")))
      return Target.chipPin(*Own);
    return L.reject(L.last().loc(), Diag::BoardLacksPart, Target.Name,
                    "pin " + Name.trim("<>").str(), K.Spelling);
  }
  std::optional<unsigned> Pin = takePin(L, Target, PinUse::Digital);
  if (Pin && !Taken.insert(*Pin).second)
    return L.reject(L.last().loc(), Diag::PinWiredTwice);
  return Pin ? Target.chipPin(*Pin) : std::nullopt;
}

static const Kind *takeKind(Line &L) {
  const Word *W = L.take("a kind");
  if (!W)
    return nullptr;
  const auto *Found =
      find_if(Kinds, [&](const Kind &K) { return W->is(K.Spelling); });
  if (Found != Kinds.end())
    return Found;
  L.reject(W->loc(), Diag::NoSuchKind, W->Spelling,
           suggest(W->Spelling,
                   to_vector(map_range(
                       Kinds, [](const Kind &K) { return K.Spelling; })),
                   "the kinds are "));
  return nullptr;
}

static bool canNamePart(const Word &W) {
  return !W.is("pin") && !W.is("console") && all_of(W.Spelling, [](char C) {
    return isAlnum(C) || C == '_' || C == '-';
  });
}

// part NAME KIND WIRING...
void readPart(Line &L, Bench &Wired, PartsByName &Parts) {
  L.setUsage("part NAME KIND WIRING");
  const Word *Name = L.take("a name");
  if (!Name)
    return;
  if (!canNamePart(*Name))
    L.reject(Name->loc(), Diag::BadPartName, Name->Spelling);
  else if (!Parts.try_emplace(Name->Spelling).second)
    L.reject(Name->loc(), Diag::PartNamedTwice, Name->Spelling);
  else if (Parts.size() == MostParts + 1)
    L.reject(Name->loc(), Diag::TooManyParts, MostParts);
  const Kind *K = takeKind(L);
  if (!K || Parts.size() > MostParts)
    return;

  L.setUsage(usageOf(*K));
  Placing At = {Wired.Around,
                Name->Text,
                Name->loc(),
                {},
                unsigned(Wired.parts().size())};
  std::set<unsigned> Taken;
  PartLine Described = {nullptr, K->Spelling, {}};
  for (StringRef Terminal : split(K->Wiring, ' ')) {
    const Word *Before = &L.last();
    At.Wiring.push_back(
        takeTerminal(L, *K, Terminal, At.Around, Taken).value_or(0));
    auto [Label, Usual] = Terminal.split('=');
    if (!Label.starts_with('<'))
      Described.Wiring.emplace_back(
          Label, &L.last() == Before ? Usual : L.last().Spelling);
  }
  if (!L.finish())
    return;
  Wired.add(K->Make(At));
  Described.Made = Wired.parts().back().get();
  Parts[Name->Spelling] = std::move(Described);
}

} // namespace biplanc::bench
