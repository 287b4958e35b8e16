//===- GatherVariables.cpp - Reaching variables through Y -----------------===//
//
// `ldd` and `std` take half the room of `lds` and `sts`, and the same time.
// LLVM keeps Y for frames, so where a function has none, Y can point at the 64
// bytes of variables that are named most often.
//
// Start-up sets Y, once. If it has a small frame itself, with the main program
// in it, that frame becomes the first of those variables.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Shrink/Shrink.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/CodeGen/MachineFrameInfo.h"
#include "llvm/IR/Constants.h"
#include <map>

using namespace llvm;

namespace biplanc::avr {

namespace {
/// The instructions that make a frame, which lies from Y + 1 on.
struct Prologue {
  SmallVector<MachineInstr *> Steps;
  int64_t Bytes = 0;
};
using Accesses = MapVector<GlobalVariable *, SmallVector<MachineInstr *>>;
} // namespace

static constexpr Units Y = Units(3) << FramePointer;
static constexpr int64_t StackLowAddress = 0x3D, StackHighAddress = 0x3E;

static bool changesY(const MachineInstr &MI, const Instructions &Set) {
  return Set.effects(MI).Changes & Y;
}

static bool namesStackPointer(const MachineInstr &MI, const Instructions &Set) {
  if (Set.op(MI) != Op::In && Set.op(MI) != Op::Out)
    return false;
  const MachineOperand &Address = MI.getOperand(Set.op(MI) == Op::In);
  return Address.isImm() &&
         is_contained({StackLowAddress, StackHighAddress}, Address.getImm());
}

/// None if the frame has to stay on the stack.
static std::optional<Prologue> findMovableFrame(MachineFunction &Start,
                                                const Instructions &Set) {
  static constexpr std::array Usual = {Op::In,   Op::In,  Op::Sbiw, Op::In,
                                       Op::Bclr, Op::Out, Op::Out,  Op::Out};
  Prologue Found;
  for (MachineInstr &MI : Start.front())
    if (!MI.isMetaInstruction() && Found.Steps.size() < Usual.size())
      Found.Steps.push_back(&MI);
  auto OpOf = [&](const MachineInstr *MI) { return Set.op(*MI); };
  if (std::ranges::equal(Found.Steps, Usual, {}, OpOf) &&
      changesY(*Found.Steps[2], Set))
    Found.Bytes = Found.Steps[2]->getOperand(2).getImm();
  else
    Found.Steps.clear();

  // Arguments on the stack are part of the frame.
  if (Start.getFrameInfo().getMaxCallFrameSize() || !Start.front().pred_empty())
    return std::nullopt;
  for (MachineBasicBlock &Block : Start)
    for (MachineInstr &MI : Block)
      if ((changesY(MI, Set) || namesStackPointer(MI, Set)) &&
          !is_contained(Found.Steps, &MI))
        return std::nullopt;
  return Found;
}

/// The functions that may run while Y has some other value: handlers, those
/// that change it, and all that they call.
static SetVector<MachineFunction *> findOthers(const MachineFunction &Start,
                                               const Program &P) {
  SetVector<MachineFunction *> Others;
  SmallVector<MachineFunction *> Pointed;
  for (MachineFunction *MF : P.functions()) {
    auto Changes = [&](const MachineBasicBlock &Block) {
      return any_of(Block, [&](auto &MI) { return changesY(MI, P.Set); });
    };
    if (MF == &Start)
      continue;
    if (isHandler(MF->getFunction()) || any_of(*MF, Changes))
      Others.insert(MF);
    if (MF->getFunction().hasAddressTaken())
      Pointed.push_back(MF);
  }
  for (size_t Next = 0; Next < Others.size(); ++Next) {
    for (const MachineBasicBlock &Block : *Others[Next]) {
      for (const MachineInstr &MI : Block) {
        if (MI.isCall() && !P.isDirectCall(MI))
          Others.insert_range(Pointed);
        else if (MI.isCall() || MI.isInlineAsm())
          for (const MachineOperand &Operand : MI.operands())
            if (MachineFunction *Callee = P.namedBy(Operand))
              Others.insert(Callee);
      }
    }
  }
  return Others;
}

static int64_t sizeOf(const GlobalVariable &G) {
  return int64_t(G.getDataLayout().getTypeAllocSize(G.getValueType()));
}

static const MachineOperand &addressIn(const MachineInstr &Access) {
  return Access.getOperand(Access.getOperand(0).isReg());
}

/// Only one that starts as zeros can share a section with the frame.
static GlobalVariable *movableVariableAt(const MachineOperand &Address,
                                         Module &M) {
  GlobalVariable *G = Address.isGlobal()
                          ? M.getNamedGlobal(Address.getGlobal()->getName())
                          : nullptr;
  return G && G->hasInitializer() && G->getInitializer()->isNullValue() &&
                 !G->isConstant() && !G->hasSection() &&
                 G->getPointerAlignment(M.getDataLayout()) == 1 &&
                 Address.getOffset() >= 0 && Address.getOffset() < sizeOf(*G)
             ? G
             : nullptr;
}

/// Those with the most accesses for their size, as far as \p Room goes.
static Accesses chooseVariables(const MachineFunction &Start, int64_t Room,
                                Program &P) {
  SetVector<MachineFunction *> Others = findOthers(Start, P);
  Accesses All;
  for (MachineFunction *MF : P.functions())
    if (!Others.contains(MF))
      for (MachineBasicBlock &Block : *MF)
        for (MachineInstr &MI : Block)
          if (is_contained({Op::Lds, Op::Sts}, P.Set.op(MI)))
            if (GlobalVariable *G = movableVariableAt(addressIn(MI), P.M))
              All[G].push_back(&MI);

  std::multimap<double, GlobalVariable *, std::greater<>> Ranked;
  for (auto &[G, OfIt] : All)
    Ranked.emplace(double(OfIt.size()) / double(sizeOf(*G)), G);
  Accesses Chosen;
  for (GlobalVariable *G : make_second_range(Ranked)) {
    if (sizeOf(*G) > Room)
      continue;
    Room -= sizeOf(*G);
    Chosen[G] = std::move(All[G]);
  }
  return Chosen;
}

/// A section has its variables in the module's order.
static void appendToSection(GlobalVariable &G, Module &M) {
  G.setSection(".bss.bp_gathered");
  G.setAlignment(Align(1));
  M.removeGlobalVariable(&G);
  M.insertGlobalVariable(&G);
}

static void reachThroughY(MachineInstr &Access, int64_t Place,
                          const Instructions &Set) {
  bool Loads = Set.op(Access) == Op::Lds;
  MachineInstrBuilder Near = Set.build(Access, Loads ? Op::Ldd : Op::Std);
  if (Loads)
    Near.add(Access.getOperand(0));
  Near.addUse(Set.pair(FramePointer))
      .addImm(Place + addressIn(Access).getOffset());
  if (!Loads)
    Near.add(Access.getOperand(1));
  Near.cloneMemRefs(Access);
  Access.eraseFromParent();
}

static void setY(MachineBasicBlock &Entry, const GlobalVariable &First,
                 int64_t Offset, const Instructions &Set) {
  // AVRII::MO_LO and MO_HI, of which LLVM installs no header.
  static constexpr std::array<unsigned, 2> Halves = {1 << 1, 1 << 2};
  for (auto [Half, Flag] : enumerate(Halves))
    BuildMI(Entry, Entry.begin(), DebugLoc(), Set.description(Op::Ldi),
            Set.byte(FramePointer + Half))
        .addGlobalAddress(&First, Offset, Flag);
}

void gatherVariables(Program &P) {
  // Setting Y takes as much as two accesses save.
  constexpr size_t FewestAccesses = 3;
  MachineFunction *Start = P.named(StartName);
  auto Frame = Start ? findMovableFrame(*Start, P.Set) : std::nullopt;
  if (!Frame)
    return;
  int64_t Place = Frame->Bytes ? Frame->Bytes + 1 : 0;
  Accesses Chosen = chooseVariables(*Start, MostDisplacement + 1 - Place, P);
  size_t Count = 0;
  for (const auto &OfOne : Chosen.values())
    Count += OfOne.size();
  if (Count < FewestAccesses)
    return;

  GlobalVariable *First = Chosen.front().first;
  if (Frame->Bytes) {
    auto *Bytes =
        ArrayType::get(Type::getInt8Ty(P.M.getContext()), Frame->Bytes);
    First = new GlobalVariable(P.M, Bytes, /*isConstant=*/false,
                               GlobalValue::InternalLinkage,
                               Constant::getNullValue(Bytes), MainFrameName);
    appendToSection(*First, P.M);
    for (MachineInstr *MI : Frame->Steps)
      MI->eraseFromParent();
    noteSmallerFrame(*Start, Frame->Bytes);
  }
  setY(Start->front(), *First, Frame->Bytes ? -1 : 0, P.Set);
  for (auto &[Variable, OfIt] : Chosen) {
    appendToSection(*Variable, P.M);
    for (MachineInstr *Access : OfIt)
      reachThroughY(*Access, Place, P.Set);
    Place += sizeOf(*Variable);
  }
}

} // namespace biplanc::avr
