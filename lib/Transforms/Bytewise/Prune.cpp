//===- Prune.cpp - Dropping the steps that are not needed -----------------===//

#include "Transforms/Bytewise/Stages.h"
#include "llvm/ADT/BitVector.h"

using namespace llvm;

namespace biplanc::bytewise {

std::optional<Op> Step::immediateForm() const {
  if (Operands.size() != 2 || !Operands[1].In[0].isConstant())
    return std::nullopt;
  switch (Which) {
  case Op::Sub:
    return Op::Subi;
  case Op::Sbc:
    return Op::Sbci;
  case Op::And:
    return Op::Andi;
  case Op::Or:
    return Op::Ori;
  case Op::Cp:
    return Op::Cpi;
  default:
    return std::nullopt;
  }
}

/// Reverse post-order, but for the dead ends, which would cut lifetimes up.
static void orderBlocks(Code &C) {
  SmallVector<Block *> Order;
  DenseSet<Block *> Seen = {C.Blocks[0].get()};
  SmallVector<std::pair<Block *, size_t>> Path = {{C.Blocks[0].get(), 0}};
  while (!Path.empty()) {
    auto &[Current, Visited] = Path.back();
    if (Visited == Current->Successors.size())
      Order.push_back(Path.pop_back_val().first);
    else if (Block *Next = Current->Successors.rbegin()[Visited++];
             Seen.insert(Next).second)
      Path.emplace_back(Next, 0);
  }

  erase_if(C.Blocks, [&](auto &Each) { return !Seen.contains(Each.get()); });
  for (auto [Number, Each] : enumerate(reverse(Order))) {
    Each->Number =
        Number + (Number && Each->Successors.empty() ? Order.size() : 0);
    for (Block *Next : Each->Successors)
      Next->Predecessors.push_back(Each);
  }
  sort(C.Blocks, [](auto &L, auto &R) { return L->Number < R->Number; });
  for (auto [Number, Each] : enumerate(C.blocks()))
    Each.Number = Number;
}

namespace {
/// Marks from the steps that have effects back to the bytes that they need.
class Marker {
public:
  explicit Marker(Code &C);
  void sweep(Block &Swept, Units &Received) const;

private:
  void need(Byte Part);
  void keep(Step *S);

  /// By virtual byte, the steps that work on it and the bytes copied to it.
  std::vector<SmallVector<Step *, 2>> Makers;
  std::vector<SmallVector<Byte, 1>> Sources;
  BitVector Needed;
  SmallVector<unsigned> Work;
};
} // namespace

void Marker::need(Byte Part) {
  if (Part.isVirtual() && !Needed.test(Part.Value)) {
    Needed.set(Part.Value);
    Work.push_back(Part.Value);
  }
}

void Marker::keep(Step *S) {
  for (;; --S) {
    S->HasEffect = true;
    S->forEachRead([&](Byte Part) { need(Part); });
    if (!S->readsCarry() || S[-1].HasEffect)
      return;
  }
}

Marker::Marker(Code &C)
    : Makers(C.Virtuals), Sources(C.Virtuals), Needed(C.Virtuals) {
  for (Block &Each : C.blocks()) {
    for (Step &S : Each.Steps) {
      for (Operand &O : S.Operands)
        for (auto [From, To] : zip_equal(O.In, O.Out))
          if (To.isVirtual())
            S.Kind == Step::Copy ? Sources[To.Value].push_back(From)
                                 : Makers[To.Value].push_back(&S);
      if (S.HasEffect)
        keep(&S);
    }
    // A store may come between the flags and their branch.
    if (Each.Successors.size() > 1)
      keep(&*find_if(reverse(Each.Steps), [](const Step &S) {
        return S.Kind == Step::Instruction &&
               !is_contained({Op::St, Op::Std, Op::Sts, Op::Out}, S.Which);
      }));
  }
  while (!Work.empty()) {
    unsigned Next = Work.pop_back_val();
    for (Byte From : Sources[Next])
      need(From);
    for (Step *S : Makers[Next])
      keep(S);
  }
}

void Marker::sweep(Block &Swept, Units &Received) const {
  auto IsUnread = [&](Byte Part) {
    return !Part.isVirtual() || !Needed.test(Part.Value);
  };
  for (Step &S : Swept.Steps) {
    if (S.Kind == Step::Copy)
      for (Operand &O : S.Operands)
        for (auto [From, To] : zip_equal(O.In, O.Out))
          if (IsUnread(To))
            From = To = {};
    if (S.Kind == Step::Entry)
      for (const Operand &O : S.Operands)
        for (auto [Half, Part] : enumerate(O.Out))
          Received |= IsUnread(Part) ? 0 : O.Allowed << Half;
    if (S.Kind == Step::Copy || S.Kind == Step::Entry)
      erase_if(S.Operands,
               [&](const Operand &O) { return all_of(O.Out, IsUnread); });
  }
  erase_if(Swept.Steps, [](const Step &S) {
    return S.Kind == Step::Copy ? S.Operands.empty() : !S.HasEffect;
  });
}

static ArrayRef<Step> comparisonOf(const Block &Tester) {
  ArrayRef<Step> Steps = Tester.Steps;
  size_t Start = Steps.size();
  while (Start && Steps[Start - 1].compares())
    --Start;
  return Tester.Successors.size() > 1 ? Steps.drop_front(Start)
                                      : ArrayRef<Step>();
}

/// After `cp` and `breq`, the flags still serve a `brlo`.
static void dropRepeatedComparison(Block &Second) {
  if (Second.Predecessors.size() != 1 || Second.Steps.empty() ||
      comparisonOf(Second).size() != Second.Steps.size())
    return;
  if (equal(comparisonOf(*Second.Predecessors[0]), Second.Steps,
            [](const Step &L, const Step &R) {
              return L.Operands[0].In == R.Operands[0].In &&
                     L.Operands[1].In == R.Operands[1].In;
            }))
    Second.Steps.clear();
}

void prune(Code &C) {
  orderBlocks(C);
  Marker Marks(C);
  for (Block &Each : C.blocks())
    Marks.sweep(Each, C.Received);
  for (Block &Each : C.blocks())
    dropRepeatedComparison(Each);
}

} // namespace biplanc::bytewise
