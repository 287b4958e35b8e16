//===- HoistConstants.cpp - Loading a constant once for a whole loop ------===//
//
// Few instructions take a constant, and those only with an upper register. Such
// a constant becomes a virtual byte that is set before the loop. If it gets no
// register, it is loaded at each use as it would have been.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Bytewise/Stages.h"

using namespace llvm;

namespace biplanc::bytewise {

void hoistConstants(Code &C) {
  DenseMap<Block *, SmallVector<Operand, 2>> Copies;
  auto Hoist = [&](Byte &Constant, Block &Before) {
    SmallVector<Operand, 2> &Known = Copies[&Before];
    auto *Copy =
        find_if(Known, [&](const Operand &O) { return O.In[0] == Constant; });
    if (Copy == Known.end()) {
      C.Constants[C.Virtuals] = Constant;
      Copy = &Known.emplace_back(
          Operand{{Constant}, {Byte::of(Byte::Virtual, C.Virtuals++)}});
    }
    Constant = Copy->Out[0];
  };

  for (Block &Each : C.blocks()) {
    Block *Before = Each.BeforeLoop;
    if (!Before || Each.Frequency < 2 * Before->Frequency)
      continue;
    for (Step &S : Each.Steps)
      if (S.Kind == Step::Instruction && !S.immediateForm())
        for (Operand &O : S.Operands)
          for (Byte &Part : O.In)
            if (O.Allowed && Part.isConstant() && !Part.is(0))
              Hoist(Part, *Before);
  }
  for (Block &Each : C.blocks())
    if (auto Found = Copies.find(&Each); Found != Copies.end())
      Each.Steps.push_back({.Kind = Step::Copy, .Operands = Found->second});
}

} // namespace biplanc::bytewise
