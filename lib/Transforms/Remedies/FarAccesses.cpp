//===- FarAccesses.cpp - Loads and stores beyond Y+63 ---------------------===//
//
// A displacement has six bits. To reach further, LLVM moves Y there and back:
// for a variable with the flags saved in r0, whatever that holds; for a pair of
// argument bytes with the flags not saved; and for a single one not at all.
//
// So such accesses are kept from it. They stay as they are, with displacements
// that no chip has, until the code is final and its liveness is known exactly.
//
//===----------------------------------------------------------------------===//

#include "Transforms/AVR/Liveness.h"
#include "Transforms/Remedies/MachineRemedies.h"
#include "llvm/CodeGen/MachineFrameInfo.h"
#include "llvm/CodeGen/TargetFrameLowering.h"
#include "llvm/CodeGen/TargetSubtargetInfo.h"
#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/Function.h"

using namespace llvm;

namespace biplanc::avr {

/// A target index is an operand that LLVM passes over.
bool hideFrameIndexes(MachineFunction &MF, const Instructions &Set) {
  for (MachineBasicBlock &Block : MF) {
    for (MachineInstr &MI : Block) {
      if (MI.isMetaInstruction() || Set.op(MI) == Op::FrameAddress)
        continue;
      for (MachineOperand &Base : MI.operands()) {
        if (!Base.isFI())
          continue;
        MachineOperand &Offset = MI.getOperand(Base.getOperandNo() + 1);
        Offset.ChangeToTargetIndex(Base.getIndex(), int16_t(Offset.getImm()));
        Base.ChangeToRegister(Set.pair(FramePointer), /*isDef=*/false);
      }
    }
  }
  return true;
}

static int64_t displacementOf(const MachineOperand &Hidden,
                              const MachineFunction &MF) {
  const MachineFrameInfo &Frame = MF.getFrameInfo();
  // Y, like the stack pointer, is one below the last byte in use.
  return Frame.getObjectOffset(Hidden.getIndex()) + Frame.getStackSize() -
         MF.getSubtarget().getFrameLowering()->getOffsetOfLocalArea() + 1 +
         Hidden.getOffset();
}

static void splitIfFar(MachineInstr &MI, const Instructions &Set) {
  bool Loads = is_contained({Op::Lddw, Op::Reloadw}, Set.op(MI));
  if (!Loads && Set.op(MI) != Op::Stdw)
    return;
  Register Base = MI.getOperand(Loads).getReg();
  int64_t Displacement = MI.getOperand(Loads + 1).getImm();
  if (Displacement >= 0 && Displacement < MostDisplacement)
    return;
  unsigned Low = Set.number(MI.getOperand(Loads ? 0 : 2));
  for (unsigned Byte : {0, 1}) {
    MachineInstrBuilder Half = Set.build(MI, Loads ? Op::Ldd : Op::Std);
    if (Loads)
      Half.addDef(Set.byte(Low + Byte));
    Half.addUse(Base).addImm(Displacement + Byte).cloneMemRefs(MI);
    if (!Loads)
      Half.addUse(Set.byte(Low + Byte));
  }
  MI.eraseFromParent();
}

bool resolveFrameIndexes(MachineFunction &MF, const Instructions &Set) {
  for (MachineBasicBlock &Block : MF) {
    for (MachineInstr &MI : make_early_inc_range(Block)) {
      for (MachineOperand &Operand : MI.operands())
        if (Operand.isTargetIndex())
          Operand.ChangeToImmediate(displacementOf(Operand, MF));
      if (Set.storesArgument(MI))
        Set.storeArgumentThrough(MI, Set.pair(FramePointer));
      splitIfFar(MI, Set);
    }
  }
  return true;
}

namespace {
/// An instruction that reaches memory from the pointer.
struct Access {
  MachineInstr *MI;
  SmallVector<MachineOperand *, 1> Displacements;
  int64_t Lowest, Highest;
  Units LiveBefore, LiveAfter;

  bool isFar() const { return Lowest < 0 || Highest > MostDisplacement; }
};

/// Moves one pointer within reach of its accesses, and back before any other
/// use.
class PointerMover {
public:
  PointerMover(unsigned Pointer, const Instructions &Set)
      : Pointer(Pointer), Bytes(unit(Pointer) | unit(Pointer + 1)), Set(Set) {}

  void run(MachineBasicBlock &Block, Units LiveAtEnd);

  bool HasPushed = false;

private:
  void serve(ArrayRef<Access> Stretch);
  void move(MachineInstr &Access, bool After, int64_t Distance, Units Live);

  unsigned Pointer;
  Units Bytes;
  const Instructions &Set;
};
} // namespace

void PointerMover::move(MachineInstr &Access, bool After, int64_t Distance,
                        Units Live) {
  auto Place = std::next(MachineBasicBlock::iterator(Access), After);
  auto Build = [&](Op Which) {
    return BuildMI(*Access.getParent(), Place, Access.getDebugLoc(),
                   Set.description(Which));
  };
  auto Change = [&](Op Which, Register Changed, int64_t Constant) {
    return Build(Which).addDef(Changed).addUse(Changed).addImm(Constant);
  };

  Units Free = AllRegisters & ~(Live | Bytes | unit(ZeroRegister) |
                                unit(FramePointer) | unit(FramePointer + 1));
  Register Keeper = Set.byte(Free ? countr_zero(Free) : 0);
  bool KeepsFlags = Live & AllFlags;
  bool Pushes = KeepsFlags && !Free;
  HasPushed |= Pushes;
  if (Pushes)
    Build(Op::Push).addUse(Keeper);
  if (KeepsFlags)
    Build(Op::In).addDef(Keeper).addImm(StatusAddress);

  MachineInstr *Last = nullptr;
  if (std::abs(Distance) <= MostDisplacement) {
    Last = Change(Distance > 0 ? Op::Adiw : Op::Sbiw, Set.pair(Pointer),
                  std::abs(Distance));
  } else {
    Change(Op::Subi, Set.byte(Pointer), uint8_t(-Distance));
    Last = Change(Op::Sbci, Set.byte(Pointer + 1), uint8_t(-Distance >> 8));
  }
  Set.statusWrite(*Last)->setIsDead();

  if (KeepsFlags)
    Build(Op::Out).addImm(StatusAddress).addUse(Keeper);
  if (Pushes)
    Build(Op::Pop).addDef(Keeper);
}

/// Nothing between the accesses of \p Stretch uses the pointer.
void PointerMover::serve(ArrayRef<Access> Stretch) {
  while (!Stretch.empty() && !Stretch.back().isFar())
    Stretch = Stretch.drop_back();
  int64_t Moved = 0;
  for (ArrayRef<Access> Rest = Stretch; !Rest.empty();) {
    // As many as one position of the pointer can reach.
    int64_t Lowest = Rest.front().Lowest, Highest = Rest.front().Highest;
    ArrayRef<Access> Group = Rest.take_front();
    for (const Access &Next : Rest.drop_front()) {
      int64_t Low = std::min(Lowest, Next.Lowest);
      int64_t High = std::max(Highest, Next.Highest);
      if (High - Low > MostDisplacement)
        break;
      std::tie(Lowest, Highest) = std::pair(Low, High);
      Group = Rest.take_front(Group.size() + 1);
    }
    Rest = Rest.drop_front(Group.size());

    int64_t Wanted =
        std::min(std::max<int64_t>(Highest - MostDisplacement, 0), Lowest);
    if (Wanted != Moved)
      move(*Group.front().MI, /*After=*/false, Wanted - Moved,
           Group.front().LiveBefore);
    Moved = Wanted;
    for (const Access &A : Group)
      for (MachineOperand *Displacement : A.Displacements)
        Displacement->setImm(Displacement->getImm() - Moved);
  }
  if (Moved)
    move(*Stretch.back().MI, /*After=*/true, -Moved, Stretch.back().LiveAfter);
}

static unsigned lineOf(const MachineInstr &MI) {
  return MI.getDebugLoc() ? MI.getDebugLoc().getLine() : 0;
}

void PointerMover::run(MachineBasicBlock &Block, Units LiveAtEnd) {
  SmallVector<Access> Stretch;
  auto EndStretch = [&] {
    serve(Stretch);
    Stretch.clear();
  };
  for (auto [MI, LiveAfter] : liveAfterEach(Block, LiveAtEnd, Set)) {
    if (MI->isMetaInstruction())
      continue;
    // A debugger finds variables from Y wherever a line starts.
    if (!Stretch.empty() && lineOf(*MI) &&
        lineOf(*MI) != lineOf(*Stretch.back().MI))
      EndStretch();
    Effects E = Set.effects(*MI);
    Access A = {MI,       {}, INT64_MAX, INT64_MIN, liveBefore(E, LiveAfter),
                LiveAfter};
    Set.forEachDisplacement(*MI, [&](MachineOperand &Base, MachineOperand &By) {
      if (Set.units(Base) != Bytes)
        return;
      A.Displacements.push_back(&By);
      A.Lowest = std::min(A.Lowest, By.getImm());
      A.Highest = std::max(A.Highest, By.getImm());
    });
    if (!A.Displacements.empty() && !(E.Changes & Bytes) &&
        (A.isFar() || !Stretch.empty()))
      Stretch.push_back(A);
    else if (MI->isCall() || ((E.Reads | E.Changes) & Bytes))
      EndStretch();
  }
  EndStretch();
}

static bool hasFarAccess(MachineBasicBlock &Block, const Instructions &Set) {
  bool Found = false;
  for (MachineInstr &MI : Block)
    Set.forEachDisplacement(MI, [&](MachineOperand &, MachineOperand &By) {
      Found |= uint64_t(By.getImm()) > MostDisplacement;
    });
  return Found;
}

bool reachFarBytes(MachineFunction &MF, const Instructions &Set) {
  std::vector<Units> LiveAtEnd;
  bool HasPushed = false;
  for (MachineBasicBlock &Block : MF) {
    if (!hasFarAccess(Block, Set))
      continue;
    if (LiveAtEnd.empty())
      LiveAtEnd = liveAtEnds(MF, Set);
    for (unsigned Pointer : {FramePointer, ZPointer}) {
      PointerMover Mover(Pointer, Set);
      Mover.run(Block, LiveAtEnd[Block.getNumber()]);
      HasPushed |= Mover.HasPushed;
    }
  }
  // The stack's bound goes by the last size that is reported.
  if (HasPushed)
    MF.getFunction().getContext().diagnose(DiagnosticInfoStackSize(
        MF.getFunction(), MF.getFrameInfo().getStackSize() + 1, 0));
  return !LiveAtEnd.empty();
}

} // namespace biplanc::avr
