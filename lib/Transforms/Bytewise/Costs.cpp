//===- Costs.cpp - What it costs to keep a byte in each place -------------===//

#include "Transforms/Bytewise/Costs.h"

using namespace llvm;

namespace biplanc::bytewise {

// In cycles.
static constexpr unsigned Move = 1, Access = 2;
/// To make a frame, and to take it down.
static constexpr float Frame = 24;

static bool mentions(const Operand &O, unsigned Virtual) {
  Byte Wanted = Byte::of(Byte::Virtual, Virtual);
  return is_contained(O.In, Wanted) || is_contained(O.Out, Wanted);
}

void Costs::addUse(const Use &New) {
  for (const std::array<Byte, 2> &Halves : {New.As->In, New.As->Out}) {
    for (Byte Part : Halves)
      if (Part.isVirtual() &&
          (Uses[Part.Value].empty() || Uses[Part.Value].back().As != New.As))
        Uses[Part.Value].push_back(New);
    if (Halves[0].isVirtual() && Halves[1].isVirtual() &&
        Halves[0] != Halves[1])
      Affinities[{Halves[0].Value, Halves[1].Value}] +=
          New.Weight * (New.By->Kind == Step::Copy ? 1 : 2);
  }
}

void Costs::addCrossings(const Lifetimes &Lives) {
  struct Barrier {
    unsigned Point;
    Units Lost;
    const Step *Call;
    float Weight;
  };
  std::vector<Barrier> Barriers;
  for (Block &Each : C.blocks()) {
    for (Step &S : Each.Steps) {
      Units Lost = S.Clobbers;
      for (const Operand &O : S.Operands)
        if (S.Kind == Step::Call)
          Lost |= O.Allowed | O.Allowed << (O.width() - 1);
      if (S.Kind == Step::Instruction &&
          any_of(S.Operands, [](const Operand &O) { return O.Allowed == Z; }))
        Barriers.push_back(
            {Lives.pointOf(Each, S), Z | Z << 1, &S, Each.weight() / 2});
      else if (Lost)
        Barriers.push_back({Lives.pointOf(Each, S), Lost, &S, Each.weight()});
    }
  }
  for (auto [Virtual, Life] : enumerate(Lives.Of)) {
    for (Span Part : Life) {
      auto Next = partition_point(Barriers, [&](const Barrier &Each) {
        return Each.Point < Part.Start;
      });
      for (; Next != Barriers.end() && Next->Point + 1 < Part.End; ++Next)
        if (none_of(Next->Call->Operands, [&](const Operand &O) {
              return Next->Call->Kind == Step::Instruction && O.Allowed == Z
                         ? mentions(O, Virtual)
                         : is_contained(O.Out,
                                        Byte::of(Byte::Virtual, Virtual));
            }))
          Crossings[Virtual][Next->Lost] += Next->Weight;
    }
  }
}

Costs::Costs(Code &C, const Lifetimes &Lives)
    : Places(C.Virtuals, Unplaced), C(C), Uses(C.Virtuals),
      Crossings(C.Virtuals) {
  for (Block &Each : C.blocks())
    for (const Step &S : Each.Steps)
      for (const Operand &O : S.Operands)
        addUse({&S, &O, Each.weight()});
  addCrossings(Lives);
}

unsigned Costs::placeOf(Byte Part) const {
  if (Part.isVirtual())
    return Places[Part.Value];
  return Part.Kind == Byte::Register ? Part.Value : Unplaced;
}

bool Costs::isUnhoisted(Byte Part) const {
  return placeOf(Part) == InFrame && C.Constants.contains(Part.Value);
}

bool Costs::mayBePair(const std::array<Byte, 2> &Halves) const {
  unsigned Low = placeOf(Halves[0]), High = placeOf(Halves[1]);
  if (Low == Unplaced && High == Unplaced)
    return Halves[0].isVirtual() && Halves[1].isVirtual();
  return Low < InFrame && Low % 2 == 0 && High == Low + 1;
}

unsigned Costs::ofCopy(const Operand &Copy) const {
  if (mayBePair(Copy.In) && mayBePair(Copy.Out))
    return placeOf(Copy.In[0]) == placeOf(Copy.Out[0]) ? 0 : Move;
  unsigned Cost = 0;
  for (auto [Source, Target] : zip_equal(Copy.In, Copy.Out)) {
    unsigned From = placeOf(Source), To = placeOf(Target);
    if (!Target || isUnhoisted(Target) || Source.Kind == Byte::Undefined ||
        (From == To && To < InFrame))
      continue;
    unsigned Accesses = (From == InFrame) + (To == InFrame);
    Cost += Accesses ? Accesses * Access : Move;
    if (Source.isConstant() && !Source.is(0) &&
        (To < avr::FirstUpperRegister || To == InFrame))
      Cost += Move;
  }
  return Cost;
}

unsigned Costs::ofOperand(const Step &S, const Operand &O) const {
  const std::array<Byte, 2> &Halves = O.Out[0] ? O.Out : O.In;
  unsigned Ways = bool(O.In[0]) + bool(O.Out[0]);
  unsigned Low = placeOf(Halves[0]);
  if (O.width() == 2 && mayBePair(Halves))
    return Low == Unplaced || (O.Allowed & unit(Low)) ? 0 : Ways * Move;

  unsigned Cost = 0;
  for (unsigned Half : seq(O.width())) {
    unsigned Place = placeOf(Halves[Half]);
    bool IsSure = O.width() == 1 || has_single_bit(O.Allowed);
    if (isUnhoisted(Halves[Half]))
      Cost += Move;
    else if (Place == InFrame)
      Cost += Ways * Access;
    else if (Place != Unplaced &&
             !(IsSure && (O.Allowed << Half & unit(Place))))
      Cost += Ways * Move;
  }
  // The constant has to be loaded first.
  if (Low < avr::FirstUpperRegister && S.immediateForm() &&
      !S.Operands[1].In[0].is(0))
    Cost += Move;
  return Cost;
}

float Costs::of(ArrayRef<unsigned> Virtuals) const {
  float Total = 0;
  for (unsigned Virtual : Virtuals) {
    for (const Use &Each : Uses[Virtual])
      if (Virtual == Virtuals[0] || !mentions(*Each.As, Virtuals[0]))
        Total += Each.Weight * float(Each.By->Kind == Step::Copy
                                         ? ofCopy(*Each.As)
                                         : ofOperand(*Each.By, *Each.As));
    unsigned Place = Places[Virtual];
    bool NeedsFrame = Place == InFrame && !C.Constants.contains(Virtual);
    for (auto [Lost, Weight] : Crossings[Virtual]) {
      if (Place < InFrame && (Lost & unit(Place))) {
        Total += Weight * 2 * Access;
        NeedsFrame |= Lost != (Z | Z << 1);
      }
    }
    if (NeedsFrame && !C.hasFrame())
      Total += Frame;
  }
  return Total;
}

float Costs::weightOf(unsigned Virtual) const {
  float Total = 0;
  for (const Use &Each : Uses[Virtual])
    Total += Each.Weight * (Each.As->In == Each.As->Out ? 2 : 1);
  return C.Constants.contains(Virtual) ? Total / 4 : Total;
}

bool Costs::isPointer(unsigned Virtual) const {
  return any_of(Uses[Virtual], [](const Use &Each) {
    return Each.As->width() == 2 && (Each.As->Allowed & Z) &&
           !(Each.As->Allowed & ~(X | Y | Z));
  });
}

} // namespace biplanc::bytewise
