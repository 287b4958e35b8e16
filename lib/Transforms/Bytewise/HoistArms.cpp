//===- HoistArms.cpp - Making a choice with one branch --------------------===//
//
// Where an arm only sets registers that are dead on the branch's other side, it
// can do so before the branch. No jump then has to go round it, or back from
// it.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Bytewise/Stages.h"

using namespace llvm;

namespace biplanc::bytewise {

static constexpr size_t MostHoisted = 2;

/// By block, the registers that may be read before they are set.
static std::vector<Units> findLiveAtStarts(Code &C) {
  std::vector<Units> Live(C.Blocks.size()), Set(C.Blocks.size());
  for (Block &Each : C.blocks()) {
    Units &Written = Set[Each.Number];
    for (Step &S : Each.Steps) {
      S.forEachRead(
          [&](Byte Part) { Live[Each.Number] |= Part.units() & ~Written; });
      S.forEachWrite([&](Byte Part) { Written |= Part.units(); });
    }
  }
  for (bool Changed = true; std::exchange(Changed, false);) {
    for (Block &Each : reverse(C.blocks())) {
      Units Wanted = Live[Each.Number];
      for (const Block *Next : Each.Successors)
        Wanted |= Live[Next->Number] & ~Set[Each.Number];
      Changed |= std::exchange(Live[Each.Number], Wanted) != Wanted;
    }
  }
  return Live;
}

static bool canHoist(Block &Arm, const Block &Other, Units LiveInOther) {
  bool IsDiamond = Arm.Successors == Other.Successors;
  size_t Most = Arm.Frequency > 4 * Other.Frequency ? 8 * MostHoisted
                : IsDiamond && !Other.Steps.empty() ? MostHoisted
                                                    : 1;
  return Arm.Predecessors.size() == 1 && Arm.Successors.size() == 1 &&
         !Arm.Steps.empty() && Arm.Steps.size() <= Most &&
         (IsDiamond || 2 * Arm.Frequency >= Other.Frequency) &&
         all_of(Arm.Steps, [&](const Step &S) {
           return is_contained({Op::Ldi, Op::Mov, Op::Movw}, S.Which) &&
                  none_of(S.Operands[0].Out, [&](Byte Part) {
                    return Part.units() & (LiveInOther | unit(0));
                  });
         });
}

void hoistArms(Code &C) {
  std::vector<Units> Live = findLiveAtStarts(C);
  for (Block &Head : C.blocks()) {
    if (Head.Successors.size() != 2)
      continue;
    Block *Likely = Head.Successors[0], *Other = Head.Successors[1];
    if (Likely->Frequency < Other->Frequency)
      std::swap(Likely, Other);
    if (!canHoist(*Likely, *Other, Live[Other->Number]))
      std::swap(Likely, Other);
    if (canHoist(*Likely, *Other, Live[Other->Number]))
      append_range(Head.Steps, std::exchange(Likely->Steps, {}));
  }
}

} // namespace biplanc::bytewise
