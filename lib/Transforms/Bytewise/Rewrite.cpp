//===- Rewrite.cpp - Bringing each operand to its register ----------------===//
//
// Every step is treated alike. Each operand gets a register that the step
// allows, which is its own where that will do. Values that the step would
// overwrite are sheltered, one move takes the inputs there, and another takes
// the results home.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Bytewise/Lifetimes.h"
#include "Transforms/Bytewise/Mover.h"
#include "Transforms/Bytewise/Stages.h"
#include "llvm/ADT/BitVector.h"

using namespace llvm;

namespace biplanc::bytewise {

/// Mover has the first two.
static constexpr unsigned FirstShelter = 2;

namespace {
/// The rewriting of one step.
class Fitting {
public:
  /// \p Through has the registers whose values outlive the step unchanged.
  Fitting(Step S, Units Through, const Code &C, Mover &Moves)
      : S(std::move(S)), Through(Through), C(C), Moves(Moves) {}
  bool run();

private:
  std::optional<unsigned> priceAt(const Operand &O, unsigned Low) const;
  bool fit(Operand &O);
  void shelter();

  Step S;
  Units Through;
  const Code &C;
  Mover &Moves;
  SmallVector<Move> Before, After;
  /// The operands' own registers, and those taken while it reads and writes.
  Units Own = 0, Read = 0, Written = 0;
  Units Overwritten = 0;
};
} // namespace

std::optional<unsigned> Fitting::priceAt(const Operand &O, unsigned Low) const {
  static constexpr unsigned OfMoving = 4, OfSheltering = 32;
  unsigned Price = 0;
  for (unsigned Half : seq(O.width())) {
    unsigned Register = Low + Half;
    Units Wanted = unit(Register);
    bool IsThere = O.In[Half] && Moves.holds(Register, O.In[Half]);
    bool IsChanged = O.Out[Half] || !IsThere;
    if (((O.In[Half] || O.IsEarly) && (Read & Wanted)) ||
        (O.Out[Half] && (Written & Wanted)) ||
        (IsChanged && !(Usable & Wanted) && !S.multiplies()))
      return std::nullopt;
    if (IsChanged && (Through & Wanted))
      Price += OfSheltering;
    if (O.In[Half] && !IsThere)
      Price += OfMoving + (Own & Wanted ? OfMoving : 0);
    if (O.Out[Half] && O.Out[Half].units() != Wanted)
      Price += OfMoving;
    if (IsChanged && O.width() == 1)
      Price += Moves.priceOf(Register);
    else if (IsChanged && !(C.Changed & Wanted))
      ++Price;
  }
  return Price;
}

bool Fitting::fit(Operand &O) {
  std::optional<std::pair<unsigned, unsigned>> Best;
  // A product can be found in r0, but no factor can be put in Y.
  Units Allowed = O.Allowed & (S.multiplies() ? Usable | unit(0) : ~Units());
  for (unsigned Low : reverse(seq(avr::RegisterCount)))
    if (Allowed & unit(Low))
      if (std::optional<unsigned> Price = priceAt(O, Low);
          Price && (!Best || *Price < Best->first))
        Best = {*Price, Low};
  if (!Best)
    return false;

  for (unsigned Half : seq(O.width())) {
    Byte Taken = Byte::reg(Best->second + Half);
    if (O.In[Half] || O.IsEarly)
      Read |= Taken.units();
    if (O.Out[Half] || !Moves.holds(Taken.Value, O.In[Half]))
      Overwritten |= Taken.units();
    if (O.In[Half] && (!O.In[Half].is(0) || Taken.Value != avr::ZeroRegister))
      Before.push_back({Taken, O.In[Half]});
    if (O.In[Half])
      O.In[Half] = Taken;
    if (O.Out[Half]) {
      Written |= Taken.units();
      After.push_back({std::exchange(O.Out[Half], Taken), Taken});
    }
  }
  return true;
}

void Fitting::shelter() {
  Units Free = Usable & (C.Changed | ~C.Saved) &
               ~(Through | Read | Written | S.Clobbers);
  bool HasR0 = S.Kind == Step::Instruction && !S.multiplies();
  unsigned Slots = FirstShelter;
  for (unsigned Register : seq(avr::RegisterCount)) {
    if (!(Through & (Overwritten | S.Clobbers) & unit(Register)))
      continue;
    std::optional<unsigned> Spare = Moves.cheapestOf(Free);
    Byte Shelter = Spare                         ? Byte::reg(*Spare)
                   : std::exchange(HasR0, false) ? Byte::reg(0)
                                                 : Moves.spareSlot(Slots++);
    Free &= ~Shelter.units();
    Before.push_back({Shelter, Byte::reg(Register)});
    After.push_back({Byte::reg(Register), Shelter});
  }
}

bool Fitting::run() {
  if (std::optional<Op> Immediate = S.immediateForm()) {
    Byte Subject = S.Operands[0].In[0];
    if (!Subject.units() || (Subject.units() & UpperRegisters)) {
      S.Which = *Immediate;
      S.Operands[0].Allowed = UpperRegisters;
      S.Operands[1].Allowed = 0;
    }
  }
  SmallVector<Operand *> Order;
  for (Operand &O : S.Operands)
    if (O.Allowed)
      Order.push_back(&O);
  sort(Order, [](const Operand *L, const Operand *R) {
    return popcount(L->Allowed) < popcount(R->Allowed);
  });
  S.forEachRead([&](Byte Part) { Own |= Part.units(); });
  if (!all_of(Order, [&](Operand *O) { return fit(*O); }))
    return false;
  shelter();

  bool Multiplies = S.multiplies();
  Moves.Place = S.Place;
  Moves.move(Before, Through);
  Moves.append(std::move(S));
  Moves.move(After, Through);
  if (Multiplies)
    Moves.append({.Which = Op::Eor,
                  .Operands = {changes(Byte::reg(avr::ZeroRegister))},
                  .Place = Moves.Place});
  return true;
}

/// A value often stays in the register that it was stored from until it dies.
static void dropDeadStores(Block &Done, BitVector Live) {
  for (Step &S : reverse(Done.Steps)) {
    if (S.Which == Op::Ldd && S.Operands[2].In[0].Kind == Byte::Slot)
      Live.set(S.Operands[2].In[0].Value);
    if (S.Which != Op::Std || S.Operands[1].In[0].Kind != Byte::Slot)
      continue;
    if (!Live.test(S.Operands[1].In[0].Value))
      S.Kind = Step::Copy;
    else
      Live.reset(S.Operands[1].In[0].Value);
  }
  erase_if(Done.Steps, [](const Step &S) { return S.Kind == Step::Copy; });
}

static bool rewriteSteps(std::vector<Step> Steps, Units Live, const Code &C,
                         Mover &Moves) {
  std::vector<Units> Through(Steps.size());
  for (auto [S, Kept] : reverse(zip_equal(Steps, Through))) {
    S.forEachWrite([&](Byte Part) { Live &= ~Part.units(); });
    Kept = Live & Usable;
    S.forEachRead([&](Byte Part) { Live |= Part.units(); });
  }
  for (auto [S, Kept] : zip_equal(Steps, Through)) {
    if (S.Kind != Step::Copy) {
      if (!Fitting(std::move(S), Kept, C, Moves).run())
        return false;
      continue;
    }
    SmallVector<Move> All;
    for (const Operand &O : S.Operands)
      for (auto [From, To] : zip_equal(O.In, O.Out))
        if (To && !To.isConstant())
          All.push_back({To, From});
    Moves.Place = S.Place;
    Moves.move(All, Kept);
  }
  return true;
}

/// The same blocks and edges, with no steps.
static Code outlineOf(const Code &C) {
  Code New;
  New.ArgumentBytes = C.ArgumentBytes;
  New.Slots = C.Slots;
  New.ObjectBytes = C.ObjectBytes;
  New.HasIncoming = C.HasIncoming;
  New.Saved = C.Saved;
  New.Received = C.Received;
  for (const Block &Each : C.blocks())
    New.Blocks.push_back(std::make_unique<Block>(Block{{},
                                                       Each.Successors,
                                                       Each.Predecessors,
                                                       Each.Branch,
                                                       Each.Likelihood,
                                                       Each.Place,
                                                       Each.Frequency,
                                                       Each.Number}));
  for (Block &Each : New.blocks())
    for (Block *&Other : concat<Block *>(Each.Successors, Each.Predecessors))
      Other = New.Blocks[Other->Number].get();
  return New;
}

Expected<Code> rewrite(Code &C, ArrayRef<Byte> Places) {
  Lifetimes Lives(C);
  Code Final = outlineOf(C);
  for (Byte Place : Places)
    Final.Changed |= Place.units();
  Mover Moves(Final);
  std::vector<Mirrors> AtEnd(C.Blocks.size());
  for (auto [Old, New] : zip_equal(C.blocks(), Final.blocks())) {
    std::vector<Step> Steps = Old.Steps;
    auto Replace = [&](Byte &Part) {
      if (Part.isVirtual())
        Part = Places[Part.Value];
    };
    for (Step &S : Steps) {
      S.forEachRead(Replace);
      S.forEachWrite(Replace);
    }
    Units Live = 0;
    for (unsigned Virtual : Lives.LiveAtEnd[Old.Number])
      Live |= Places[Virtual].units();

    Moves.start(New, New.Predecessors.size() == 1
                         ? AtEnd[New.Predecessors[0]->Number]
                         : Mirrors());
    if (!rewriteSteps(std::move(Steps), Live, Final, Moves))
      return createStringError("too few registers for assembly");
    AtEnd[New.Number] = Moves.Held;

    BitVector LiveSlots(Final.Slots);
    for (unsigned Virtual : Lives.LiveAtEnd[Old.Number])
      if (Places[Virtual].Kind == Byte::Slot)
        LiveSlots.set(Places[Virtual].Value);
    dropDeadStores(New, std::move(LiveSlots));
  }
  Final.Changed |= C.Changed;
  return Final;
}

} // namespace biplanc::bytewise
