//===- SinkLoads.cpp - Loading a byte only where it is read ---------------===//

#include "Transforms/Bytewise/Stages.h"

using namespace llvm;

namespace biplanc::bytewise {

/// By virtual byte, the one block that reads it, or null if there are several.
static DenseMap<int32_t, Block *> findReaders(Code &C) {
  DenseMap<int32_t, Block *> Readers;
  for (Block &Each : C.blocks())
    for (Step &S : Each.Steps)
      S.forEachRead([&](Byte Part) {
        if (!Part.isVirtual())
          return;
        Block *&Reader = Readers.try_emplace(Part.Value, &Each).first->second;
        if (Reader != &Each)
          Reader = nullptr;
      });
  return Readers;
}

void sinkLoads(Code &C) {
  DenseMap<int32_t, Block *> Readers = findReaders(C);
  for (Block &From : C.blocks()) {
    SmallDenseSet<int32_t> Written;
    for (size_t Position = From.Steps.size(); Position--;) {
      Step &S = From.Steps[Position];
      if (S.Kind > Step::Copy || S.IsVolatile ||
          is_contained({Op::St, Op::Std, Op::Sts, Op::StUp, Op::Out}, S.Which))
        break;
      Block *To = is_contained({Op::Lds, Op::Ldd, Op::Ld}, S.Which)
                      ? Readers.lookup(S.Operands[0].Out[0].Value)
                      : nullptr;
      S.forEachRead([&](Byte Part) {
        if (Part.isVirtual() && Written.contains(Part.Value))
          To = nullptr;
      });
      if (To && To != &From && equal(To->Predecessors, std::array{&From})) {
        S.forEachRead([&](Byte Part) {
          if (Part.isVirtual())
            Readers[Part.Value] = nullptr;
        });
        To->Steps.insert(To->Steps.begin(), std::move(S));
        From.Steps.erase(From.Steps.begin() + ptrdiff_t(Position));
        continue;
      }
      S.forEachWrite([&](Byte Part) { Written.insert(Part.Value); });
    }
  }
}

} // namespace biplanc::bytewise
