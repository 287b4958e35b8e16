//===- Emit.cpp - Handing finished steps to LLVM --------------------------===//
//
// LLVM then writes the prologue, merges and places the blocks, fits the
// branches to their distances and assembles the code, as it does its own.
//
//===----------------------------------------------------------------------===//

#include "Transforms/AVR/MachinePasses.h"
#include "Transforms/Bytewise/Stages.h"
#include "llvm/CodeGen/MachineFrameInfo.h"
#include "llvm/CodeGen/MachineRegisterInfo.h"
#include "llvm/CodeGen/TargetInstrInfo.h"
#include "llvm/CodeGen/TargetSubtargetInfo.h"

using namespace llvm;

namespace biplanc::bytewise {

// The back end's flags of an operand.
static constexpr unsigned TakesLow = 2, TakesHigh = 4, Negates = 8;

namespace {
class Emitter {
public:
  Emitter(const Code &C, MachineFunction &MF, const avr::Instructions &Set)
      : C(C), MF(MF), Set(Set), Info(*MF.getSubtarget().getInstrInfo()) {}
  void run();

private:
  MachineInstrBuilder start(const MCInstrDesc &What, const Step &S) {
    return BuildMI(Current, S.Place, What);
  }
  Register registerOf(const std::array<Byte, 2> &Halves) const {
    return Halves[1] ? Set.pair(Halves[0].Value) : Set.byte(Halves[0].Value);
  }
  void addLiteral(const MachineInstrBuilder &MI, Byte Value);
  void addImplicitOperands(const MachineInstrBuilder &MI, const Step &S);
  void emitInstruction(const Step &S);
  void emitCall(const Step &S);
  void emitAssembly(const Step &S);

  const Code &C;
  MachineFunction &MF;
  const avr::Instructions &Set;
  const TargetInstrInfo &Info;
  MachineBasicBlock *Current = nullptr;
  DenseMap<Units, const uint32_t *> Masks;
};
} // namespace

void Emitter::addLiteral(const MachineInstrBuilder &MI, Byte Value) {
  unsigned Flags = (Value.Kind == Byte::Low ? TakesLow : 0) |
                   (Value.Kind == Byte::High ? TakesHigh : 0) |
                   (Value.IsNegated ? Negates : 0);
  int64_t Number = Value.Value;
  if (Value.Symbol) {
    MI.addGlobalAddress(Value.Symbol, Number, Flags);
    return;
  }
  if (Value.Kind == Byte::Incoming) {
    // LLVM counts past two bytes of return address, where there may be three.
    Number += MF.getSubtarget().checkFeatures("+eijmpcall");
    MI->getOperand(1).ChangeToFrameIndex(
        MF.getFrameInfo().CreateFixedObject(1, Number, /*IsImmutable=*/true));
    MI.addImm(0);
    return;
  }
  if (Value.Kind != Byte::Number)
    Number += 1 + C.ArgumentBytes + (Value.Kind == Byte::Slot ? 0 : C.Slots);
  if (Value.IsNegated)
    Number = -Number;
  MI.addImm(!Flags ? Number
                   : uint8_t(Flags & TakesHigh ? Number >> 8 : Number));
}

void Emitter::emitInstruction(const Step &S) {
  const MCInstrDesc &What = Set.description(S.Which);
  MachineInstrBuilder MI = start(What, S);
  unsigned Added = 0;
  for (const Operand &O : S.Operands) {
    if (O.Out[0] && Added < What.getNumDefs()) {
      MI.addDef(registerOf(O.Out));
      ++Added;
    }
  }
  for (const Operand &O : S.Operands) {
    if (O.In[0].Kind == Byte::Register)
      MI.addUse(registerOf(O.In));
    else if (O.In[0])
      addLiteral(MI, O.In[0]);
    Added += bool(O.In[0]);
  }
  // `lsl` is an addition of a register to itself, and so on.
  if (Added < What.getNumOperands())
    MI.addUse(registerOf(S.Operands[0].In));
  if (S.IsVolatile)
    MI.addMemOperand(MF.getMachineMemOperand(
        MachinePointerInfo(),
        MachineMemOperand::MOVolatile |
            (S.Operands[0].Out[0] ? MachineMemOperand::MOLoad
                                  : MachineMemOperand::MOStore),
        1, Align()));
}

void Emitter::addImplicitOperands(const MachineInstrBuilder &MI,
                                  const Step &S) {
  for (const Operand &O : S.Operands) {
    if (O.In[0].Kind == Byte::Register)
      MI.addUse(registerOf(O.In), RegState::Implicit);
    if (O.Out[0])
      MI.addDef(registerOf(O.Out), RegState::Implicit);
  }
}

void Emitter::emitCall(const Step &S) {
  bool IsDirect = !S.Text.empty() || !S.Operands[0].Allowed;
  bool IsFar = MF.getSubtarget().checkFeatures("+eijmpcall");
  MachineInstrBuilder MI =
      start(Set.named(IsDirect ? Set.HasJmp ? "CALLk" : "RCALLk"
                      : IsFar  ? "EICALL"
                               : "ICALL"),
            S);
  if (!S.Text.empty())
    MI.addExternalSymbol(MF.createExternalSymbolName(S.Text));
  else if (IsDirect)
    addLiteral(MI, S.Operands[0].In[0]);
  const uint32_t *&Mask = Masks[S.Clobbers];
  if (!Mask)
    Mask = Set.maskKeeping(AnyRegister & ~S.Clobbers, MF);
  MF.getRegInfo().addPhysRegsUsedFromRegMask(Mask);
  MF.getFrameInfo().setHasCalls(true);
  MI.addRegMask(Mask).addUse(Set.byte(avr::ZeroRegister), RegState::Implicit);
  addImplicitOperands(MI, S);
}

void Emitter::emitAssembly(const Step &S) {
  using Kind = InlineAsm::Kind;
  MachineInstrBuilder MI =
      start(Info.get(TargetOpcode::INLINEASM), S)
          .addExternalSymbol(MF.createExternalSymbolName(S.Text))
          .addImm(InlineAsm::Extra_HasSideEffects | InlineAsm::Extra_MayLoad |
                  InlineAsm::Extra_MayStore);
  auto Group = [&](Kind Which) { return MI.addImm(InlineAsm::Flag(Which, 1)); };
  for (const Operand &O : S.Operands) {
    if (O.Out[0])
      Group(Kind::RegDef).addDef(registerOf(O.Out));
    else if (O.In[0].Kind == Byte::Tied)
      Group(Kind::RegUse).addUse(registerOf(S.Operands[O.In[0].Value].In));
    else if (O.Allowed)
      Group(Kind::RegUse).addUse(registerOf(O.In));
    else
      addLiteral(Group(Kind::Imm), O.In[0]);
  }
  if (S.Origin)
    MI.addMetadata(S.Origin);
  for (unsigned Number : seq(avr::RegisterCount))
    if ((S.Clobbers | unit(0)) & unit(Number))
      MI.addDef(Set.byte(Number), RegState::Implicit | RegState::Dead);
  MI.addDef(Set.status(), RegState::Implicit | RegState::Dead)
      .addUse(Set.byte(avr::ZeroRegister), RegState::Implicit);
  MF.setHasInlineAsm(true);
}

void Emitter::run() {
  MF.getRegInfo().invalidateLiveness();
  SmallVector<MachineBasicBlock *> Blocks = {&MF.front()};
  while (Blocks.size() < C.Blocks.size())
    MF.push_back(Blocks.emplace_back(MF.CreateMachineBasicBlock()));

  for (const Block &Each : C.blocks()) {
    Current = Blocks[Each.Number];
    for (const Step &S : Each.Steps) {
      if (S.Kind == Step::Instruction)
        emitInstruction(S);
      else if (S.Kind == Step::Call)
        emitCall(S);
      else if (S.Kind == Step::Assembly)
        emitAssembly(S);
      else if (S.Kind == Step::Return)
        addImplicitOperands(
            start(Set.named(avr::isHandler(MF.getFunction()) ? "RETI" : "RET"),
                  S),
            S);
    }
    for (auto [Position, Next] : enumerate(Each.Successors)) {
      bool IsLast = Position + 1 == Each.Successors.size();
      BuildMI(Current, Each.Place,
              Set.description(IsLast ? Op::Rjmp : Each.Branch))
          .addMBB(Blocks[Next->Number]);
      Current->addSuccessor(Blocks[Next->Number],
                            !IsLast    ? Each.Likelihood
                            : Position ? Each.Likelihood.getCompl()
                                       : BranchProbability::getOne());
    }
  }
}

void emit(const Code &C, MachineFunction &MF, const avr::Instructions &Set) {
  Emitter(C, MF, Set).run();
}

} // namespace biplanc::bytewise
