//===- Lifetimes.cpp - Where each virtual byte is wanted ------------------===//

#include "Transforms/Bytewise/Lifetimes.h"

using namespace llvm;

namespace biplanc::bytewise {

bool overlap(const Lifetime &A, const Lifetime &B) {
  if (A.size() > B.size())
    return overlap(B, A);
  return any_of(A, [&](Span Own) {
    const Span *Other =
        partition_point(B, [&](Span Each) { return Each.End <= Own.Start; });
    return Other != B.end() && Other->Start < Own.End;
  });
}

static void extend(Lifetime &Life, Span Next) {
  if (!Life.empty() && Life.back().End >= Next.Start)
    Life.back().End = std::max(Life.back().End, Next.End);
  else
    Life.push_back(Next);
}

Lifetime merged(const Lifetime &A, const Lifetime &B) {
  SmallVector<Span, 16> Both(A.size() + B.size());
  std::ranges::merge(A, B, Both.begin(), {}, &Span::Start, &Span::Start);
  Lifetime Life;
  for (Span Next : Both)
    extend(Life, Next);
  return Life;
}

/// Walks back from the reads of one byte at a time, so the work is in
/// proportion to the lifetimes themselves.
static std::vector<SmallVector<unsigned, 0>> findLiveAtEnds(Code &C) {
  std::vector<SmallVector<Block *, 1>> Readers(C.Virtuals), Writers(C.Virtuals);
  for (Block &Each : C.blocks()) {
    auto Has = [&](ArrayRef<Block *> List) {
      return !List.empty() && List.back() == &Each;
    };
    for (Step &S : Each.Steps) {
      S.forEachRead([&](Byte Part) {
        if (Part.isVirtual() && !Has(Writers[Part.Value]) &&
            !Has(Readers[Part.Value]))
          Readers[Part.Value].push_back(&Each);
      });
      S.forEachWrite([&](Byte Part) {
        if (Part.isVirtual() && !Has(Writers[Part.Value]))
          Writers[Part.Value].push_back(&Each);
      });
    }
  }

  std::vector<SmallVector<unsigned, 0>> Live(C.Blocks.size());
  std::vector<unsigned> LastWritten(C.Blocks.size(), C.Virtuals);
  for (auto [Virtual, Work] : enumerate(Readers)) {
    for (const Block *Writer : Writers[Virtual])
      LastWritten[Writer->Number] = Virtual;
    while (!Work.empty()) {
      for (Block *Before : Work.pop_back_val()->Predecessors) {
        SmallVector<unsigned, 0> &Known = Live[Before->Number];
        if (!Known.empty() && Known.back() == Virtual)
          continue;
        Known.push_back(Virtual);
        if (LastWritten[Before->Number] != Virtual)
          Work.push_back(Before);
      }
    }
  }
  return Live;
}

Lifetimes::Lifetimes(Code &C)
    : Of(C.Virtuals), Starts{0}, LiveAtEnd(findLiveAtEnds(C)) {
  for (Block &Each : C.blocks())
    Starts.push_back(Starts.back() + 2 * Each.Steps.size() + 2);

  // Going backwards, a byte is taken to be live from its block's start until
  // the step that sets it turns up.
  for (Block &Each : reverse(C.blocks())) {
    unsigned Start = Starts[Each.Number];
    auto Read = [&](unsigned Virtual, unsigned End) {
      Lifetime &Life = Of[Virtual];
      if (!Life.empty() && Life.back().Start <= End)
        Life.back().Start = Start;
      else
        Life.push_back({Start, End});
    };
    for (unsigned Virtual : LiveAtEnd[Each.Number])
      Read(Virtual, Starts[Each.Number + 1]);
    for (Step &S : reverse(Each.Steps)) {
      unsigned Point = pointOf(Each, S);
      for (const Operand &O : S.Operands) {
        for (Byte Part : O.Out) {
          if (!Part.isVirtual())
            continue;
          Read(Part.Value, Point + 2);
          Of[Part.Value].back().Start = Point + !O.IsEarly;
        }
      }
      S.forEachRead([&](Byte Part) {
        if (Part.isVirtual())
          Read(Part.Value, Point + 1);
      });
    }
  }
  for (Lifetime &Life : Of)
    std::ranges::reverse(Life);
}

} // namespace biplanc::bytewise
