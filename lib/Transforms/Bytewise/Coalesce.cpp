//===- Coalesce.cpp - Giving both ends of a copy one name -----------------===//
//
// The most frequent copies go first. A variable of the source thus becomes one
// byte again, with one place for its whole life.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Bytewise/Lifetimes.h"
#include "Transforms/Bytewise/Stages.h"
#include "llvm/ADT/BitVector.h"
#include <numeric>

using namespace llvm;

namespace biplanc::bytewise {

namespace {
class Coalescer {
public:
  explicit Coalescer(Code &C);
  void run();

private:
  unsigned leader(Byte Part);
  bool canJoin(Byte To, Byte From);
  void join(Byte To, Byte From);
  void coalesce(const Operand &Copy, const Block &Holder);
  void rename(Block &Renamed);

  Code &C;
  Lifetimes Lives;
  std::vector<unsigned> Leaders;
  /// The bytes of addresses, for which there are few registers.
  BitVector Points;
};
} // namespace

Coalescer::Coalescer(Code &C)
    : C(C), Lives(C), Leaders(C.Virtuals), Points(C.Virtuals) {
  std::iota(Leaders.begin(), Leaders.end(), 0);
  for (Block &Each : C.blocks())
    for (Step &S : Each.Steps)
      for (const Operand &O : S.Operands)
        if (S.Kind == Step::Instruction && (O.Allowed & Z) && O.width() == 2)
          for (Byte Part : O.In)
            if (Part.isVirtual())
              Points.set(Part.Value);
}

unsigned Coalescer::leader(Byte Part) {
  unsigned Found = Part.Value;
  while (Leaders[Found] != Found)
    Found = Leaders[Found] = Leaders[Leaders[Found]];
  return Found;
}

bool Coalescer::canJoin(Byte To, Byte From) {
  return To.isVirtual() && From.isVirtual() &&
         (leader(To) == leader(From) ||
          !overlap(Lives.Of[leader(To)], Lives.Of[leader(From)]));
}

void Coalescer::join(Byte To, Byte From) {
  if (!canJoin(To, From) || leader(To) == leader(From))
    return;
  unsigned Kept = leader(From), Gone = leader(To);
  Lives.Of[Kept] = merged(Lives.Of[Kept], Lives.Of[Gone]);
  Lives.Of[Gone].clear();
  Points[Kept] = Points[Kept] || Points[Gone];
  Leaders[Gone] = Kept;
}

void Coalescer::coalesce(const Operand &Copy, const Block &Holder) {
  auto IsLocal = [&](Byte Part) {
    const Lifetime &Life = Lives.Of[leader(Part)];
    return Life.front().Start >= Lives.Starts[Holder.Number] &&
           Life.back().End < Lives.Starts[Holder.Number + 1];
  };
  // An index that lives long should not take up a pointer all the while.
  for (auto [From, To] : zip_equal(Copy.In, Copy.Out))
    if (From.isVirtual() && (Points[leader(To)] == Points[leader(From)] ||
                             IsLocal(From) || !IsLocal(To)))
      join(To, From);
}

void Coalescer::rename(Block &Renamed) {
  auto Rename = [&](Byte &Part) {
    if (Part.isVirtual())
      Part.Value = static_cast<int32_t>(leader(Part));
  };
  for (Step &S : Renamed.Steps) {
    S.forEachRead(Rename);
    S.forEachWrite(Rename);
    if (S.Kind != Step::Copy)
      continue;
    for (Operand &O : S.Operands)
      for (auto [From, To] : zip_equal(O.In, O.Out))
        if (From == To)
          From = To = {};
    erase_if(S.Operands,
             [](const Operand &O) { return !O.Out[0] && !O.Out[1]; });
  }
  erase_if(Renamed.Steps, [](const Step &S) {
    return S.Kind == Step::Copy && S.Operands.empty();
  });
}

void Coalescer::run() {
  SmallVector<Block *> Order(make_pointer_range(C.blocks()));
  sort(Order, [](const Block *L, const Block *R) {
    return L->Frequency > R->Frequency;
  });
  for (Block *Each : Order)
    for (const Step &S : Each->Steps)
      if (S.Kind == Step::Copy)
        for (const Operand &Copy : S.Operands)
          coalesce(Copy, *Each);
  for (Block &Each : C.blocks())
    rename(Each);
}

void coalesce(Code &C) { Coalescer(C).run(); }

} // namespace biplanc::bytewise
