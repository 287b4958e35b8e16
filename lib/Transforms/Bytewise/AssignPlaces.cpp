//===- AssignPlaces.cpp - A register or a slot for each byte --------------===//
//
// Any assignment is right in which no two bytes share a place at one time,
// since rewriting moves each operand to where its instruction wants it. So this
// is only a search for a cheap one: the most densely used bytes choose first,
// and then those that came off badly try to put others out.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Bytewise/Costs.h"
#include "Transforms/Bytewise/Stages.h"
#include "llvm/ADT/SetVector.h"
#include <cmath>
#include <map>

using namespace llvm;

namespace biplanc::bytewise {

// Among equals, short lives crowd into a few upper registers, and long ones
// leave those alone.
static constexpr std::array<uint8_t, 28> ForShortLives = {
    24, 25, 30, 31, 22, 23, 20, 21, 18, 19, 26, 27, 16, 17,
    14, 15, 12, 13, 10, 11, 8,  9,  6,  7,  4,  5,  2,  3};
static constexpr std::array<uint8_t, 28> ForLongLives = {
    2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15,
    16, 17, 18, 19, 20, 21, 22, 23, 26, 27, 24, 25, 30, 31};

/// A push and a pop, with their flash.
static constexpr float CostOfSaving = 6;
/// Callers keep their values in the registers that are left alone.
static constexpr float CostOfChanging = 0.01F;
static constexpr unsigned Rounds = 2, MostEvicted = 24, MostTrials = 3;

namespace {
/// One byte, or two that would like to be a pair.
struct Group {
  SmallVector<unsigned, 2> Virtuals;
  float Density = 0;
  bool IsShort = true;
  /// Z is kept free for addresses, and for operands that have no register.
  bool MayTakeZ = true;
};

/// The bytes that have one register or slot, by when.
class Timeline {
public:
  void add(const Lifetime &Life, unsigned Virtual) {
    for (Span Part : Life)
      ByEnd[Part.End] = {Part.Start, Virtual};
  }
  void remove(const Lifetime &Life) {
    for (Span Part : Life)
      ByEnd.erase(Part.End);
  }
  /// Stops once \p Visit gives false, and tells whether it never did.
  bool allDuring(const Lifetime &Life, auto Visit) const {
    for (Span Part : Life)
      for (auto Next = ByEnd.upper_bound(Part.Start);
           Next != ByEnd.end() && Next->second.first < Part.End; ++Next)
        if (!Visit(Next->second.second))
          return false;
    return true;
  }
  bool isFree(const Lifetime &Life) const {
    return allDuring(Life, [](unsigned) { return false; });
  }
  bool empty() const { return ByEnd.empty(); }

private:
  std::map<unsigned, std::pair<unsigned, unsigned>> ByEnd;
};

class Assigner {
public:
  explicit Assigner(Code &C) : C(C), Lives(C), Prices(C, Lives) {}
  std::vector<Byte> run();

private:
  /// The places of a group's bytes.
  using Choice = std::array<unsigned, 2>;

  void formGroups();
  void put(const Group &G, Choice Places);
  Choice takeOut(const Group &G);
  float costAt(const Group &G, Choice Places);
  SmallVector<unsigned, 32> registersFor(const Group &G) const;
  Choice bestFor(const Group &G);
  bool evictFor(const Group &G, Choice Wanted, Choice Now);
  void improve(const Group &G);
  std::vector<Byte> giveSlots();

  Code &C;
  Lifetimes Lives;
  Costs Prices;
  std::vector<Group> Groups;
  std::vector<const Group *> GroupOf;
  std::array<Timeline, avr::RegisterCount> Registers;
};
} // namespace

void Assigner::formGroups() {
  auto Pairs = Prices.Affinities.takeVector();
  sort(Pairs, [](auto &L, auto &R) { return L.second > R.second; });
  std::vector<bool> IsPaired(C.Virtuals);
  for (auto [Low, High] : make_first_range(Pairs)) {
    if (IsPaired[Low] || IsPaired[High] || C.Constants.contains(High))
      continue;
    IsPaired[Low] = IsPaired[High] = true;
    Groups.push_back({{Low, High}});
  }
  for (unsigned Virtual : seq(C.Virtuals))
    if (!IsPaired[Virtual] && !Lives.Of[Virtual].empty())
      Groups.push_back({{Virtual}});

  // The weight of all the points before each.
  std::vector<double> Before = {0};
  for (const Block &Each : C.blocks())
    while (Before.size() <= Lives.Starts[Each.Number + 1])
      Before.push_back(Before.back() + Each.weight());
  for (Group &G : Groups) {
    double Length = 0, Weight = 0;
    for (unsigned Virtual : G.Virtuals) {
      const Lifetime &Life = Lives.Of[Virtual];
      for (Span Part : Life)
        Length += Before[Part.End] - Before[Part.Start];
      Weight += Prices.weightOf(Virtual);
      G.IsShort &= Life.back().End <= *upper_bound(Lives.Starts, Life[0].Start);
    }
    bool IsPointer = Prices.isPointer(G.Virtuals[0]);
    G.Density = float(Weight / std::max(Length, 1.0)) * (IsPointer ? 4 : 1);
    G.MayTakeZ = G.IsShort || IsPointer;
  }
  sort(Groups, [](auto &L, auto &R) { return L.Density > R.Density; });
  GroupOf.resize(C.Virtuals);
  for (const Group &G : Groups)
    for (unsigned Virtual : G.Virtuals)
      GroupOf[Virtual] = &G;
}

void Assigner::put(const Group &G, Choice Places) {
  for (auto [Virtual, Place] : zip(G.Virtuals, Places)) {
    Prices.Places[Virtual] = Place;
    if (Place < InFrame)
      Registers[Place].add(Lives.Of[Virtual], Virtual);
  }
}

Assigner::Choice Assigner::takeOut(const Group &G) {
  Choice Old = {Unplaced, Unplaced};
  for (auto [Virtual, Place] : zip(G.Virtuals, Old)) {
    Place = std::exchange(Prices.Places[Virtual], Unplaced);
    if (Place < InFrame)
      Registers[Place].remove(Lives.Of[Virtual]);
  }
  return Old;
}

/// For a group that has been taken out.
float Assigner::costAt(const Group &G, Choice Places) {
  float Cost = 0;
  for (auto [Virtual, Place] : zip(G.Virtuals, Places)) {
    Prices.Places[Virtual] = Place;
    if (Place < InFrame && Registers[Place].empty() && C.Saved)
      Cost += C.Saved & unit(Place) ? CostOfSaving : CostOfChanging;
  }
  Cost += Prices.of(G.Virtuals);
  for (unsigned Virtual : G.Virtuals)
    Prices.Places[Virtual] = Unplaced;
  return Cost;
}

SmallVector<unsigned, 32> Assigner::registersFor(const Group &G) const {
  Units Allowed = Usable & ~(G.MayTakeZ ? 0 : Z | Z << 1);
  SmallVector<unsigned, 32> Found;
  for (unsigned Register : G.IsShort ? ForShortLives : ForLongLives)
    if (Allowed & unit(Register))
      Found.push_back(Register);
  return Found;
}

Assigner::Choice Assigner::bestFor(const Group &G) {
  SmallVector<unsigned, 32> Order = registersFor(G);
  std::array<Units, 2> Free = {};
  for (auto [Virtual, Own] : zip(G.Virtuals, Free))
    for (unsigned Register : Order)
      if (Registers[Register].isFree(Lives.Of[Virtual]))
        Own |= unit(Register);

  Choice Best = {};
  float Least = 0;
  auto Try = [&](Choice Places) {
    if (float Cost = costAt(G, Places); Cost < Least)
      std::tie(Best, Least) = std::pair(Places, Cost);
  };
  Choice Apart = {Unplaced, Unplaced};
  for (unsigned Half : seq(G.Virtuals.size())) {
    Least = std::numeric_limits<float>::infinity();
    for (unsigned Register : Order) {
      Apart[Half] = Register;
      if ((Free[Half] & unit(Register)) && (!Half || Register != Apart[0]))
        Try(Apart);
    }
    // A constant takes a register only for a gain.
    if (C.Constants.contains(G.Virtuals[Half]))
      Least += 0.5F;
    Apart[Half] = InFrame;
    Try(Apart);
    Apart = Best;
  }
  // A pair wins where it is no worse.
  Least = std::nextafter(Least, std::numeric_limits<float>::infinity());
  for (unsigned Low : Order)
    if (Free[0] & Free[1] >> 1 & EvenRegisters & unit(Low))
      Try({Low, Low + 1});
  return Best;
}

/// Puts \p G at \p Wanted, if that gains more than those in its way then lose.
bool Assigner::evictFor(const Group &G, Choice Wanted, Choice Now) {
  SmallSetVector<const Group *, 8> Evicted;
  for (auto [Virtual, Place] : zip(G.Virtuals, Wanted))
    if (!Registers[Place].allDuring(Lives.Of[Virtual], [&](unsigned Other) {
          Evicted.insert(GroupOf[Other]);
          return Evicted.size() <= MostEvicted;
        }))
      return false;

  // Each move is priced with all the others where they are at the time.
  float Change = -costAt(G, Now);
  SmallVector<Choice> Old;
  for (const Group *Other : Evicted)
    Change -= costAt(*Other, Old.emplace_back(takeOut(*Other)));
  Change += costAt(G, Wanted);
  put(G, Wanted);
  for (const Group *Other : Evicted) {
    Choice New = bestFor(*Other);
    Change += costAt(*Other, New);
    put(*Other, New);
  }
  if (Change < -0.1F)
    return true;

  takeOut(G);
  for (const Group *Other : Evicted)
    takeOut(*Other);
  for (auto [Other, Places] : zip_equal(Evicted, Old))
    put(*Other, Places);
  return false;
}

void Assigner::improve(const Group &G) {
  Choice Now = takeOut(G);
  if (costAt(G, Now) < 1)
    return put(G, Now);
  if (Choice Other = bestFor(G); costAt(G, Other) < costAt(G, Now))
    Now = Other;

  // Those whose gain is largest beside the weight in their way are tried.
  float Cost = costAt(G, Now);
  SmallVector<std::pair<float, Choice>> Hopes;
  for (unsigned Low : registersFor(G)) {
    Choice Wanted = {Low, G.Virtuals.size() == 2 ? Low + 1 : Unplaced};
    if (G.Virtuals.size() == 2 && Low % 2)
      continue;
    float Gain = Cost - costAt(G, Wanted), InWay = 0;
    if (Gain < 0.25F)
      continue;
    SmallDenseSet<unsigned, 8> Seen;
    for (auto [Virtual, Place] : zip(G.Virtuals, Wanted))
      Registers[Place].allDuring(Lives.Of[Virtual], [&](unsigned Other) {
        if (Seen.insert(Other).second)
          InWay += Prices.weightOf(Other);
        return Seen.size() <= MostEvicted;
      });
    if (Seen.size() <= MostEvicted)
      Hopes.emplace_back(InWay / Gain, Wanted);
  }
  sort(Hopes, less_first());
  for (Choice Wanted :
       make_second_range(ArrayRef(Hopes).take_front(MostTrials)))
    if (evictFor(G, Wanted, Now))
      return;
  put(G, Now);
}

/// The most used get the slots that Y reaches directly.
std::vector<Byte> Assigner::giveSlots() {
  std::vector<Byte> Places(C.Virtuals);
  SmallVector<std::pair<float, unsigned>> Spilled;
  for (auto [Virtual, Place] : enumerate(Prices.Places)) {
    if (Place < InFrame)
      Places[Virtual] = Byte::reg(Place);
    else if (C.Constants.contains(Virtual))
      Places[Virtual] = C.Constants[Virtual];
    else if (Place == InFrame)
      Spilled.emplace_back(-Prices.weightOf(Virtual), Virtual);
  }
  sort(Spilled);
  std::vector<Timeline> Slots;
  for (unsigned Virtual : make_second_range(Spilled)) {
    const Lifetime &Life = Lives.Of[Virtual];
    auto Free =
        find_if(Slots, [&](const Timeline &Slot) { return Slot.isFree(Life); });
    Places[Virtual] = Byte::of(Byte::Slot, Free - Slots.begin());
    (Free == Slots.end() ? Slots.emplace_back() : *Free).add(Life, Virtual);
  }
  C.Slots = Slots.size();
  return Places;
}

std::vector<Byte> Assigner::run() {
  formGroups();
  for (const Group &G : Groups)
    put(G, bestFor(G));
  for (unsigned Round = 0; Round < Rounds; ++Round)
    for (const Group &G : Groups)
      improve(G);
  return giveSlots();
}

std::vector<Byte> assignPlaces(Code &C) { return Assigner(C).run(); }

} // namespace biplanc::bytewise
