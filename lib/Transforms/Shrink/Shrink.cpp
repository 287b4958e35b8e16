//===- Shrink.cpp - Smaller AVR code, from a view of all of it ------------===//

#include "Transforms/Shrink/Shrink.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/CodeGen/MachineRegisterInfo.h"
#include "llvm/CodeGen/TargetInstrInfo.h"
#include "llvm/CodeGen/TargetSubtargetInfo.h"
#include "llvm/IR/IRBuilder.h"

using namespace llvm;

namespace biplanc::avr {

static const MCInstrDesc &describe(StringRef Name,
                                   const TargetSubtargetInfo &Chip) {
  const TargetInstrInfo &Info = *Chip.getInstrInfo();
  return Info.get(*find_if(seq(Info.getNumOpcodes()), [&](unsigned Opcode) {
    return Info.getName(Opcode) == Name;
  }));
}

Program::Program(Module &M, MachineModuleInfo &Code,
                 const TargetSubtargetInfo &Chip, const Settings &Wanted)
    : M(M), Wanted(Wanted), Set(Chip), Call(describe("CALLk", Chip)),
      Rcall(describe("RCALLk", Chip)), Ret(describe("RET", Chip)), Code(Code) {}

SmallVector<MachineFunction *> Program::functions() const {
  SmallVector<MachineFunction *> All;
  for (const Function &F : M)
    if (MachineFunction *MF = Code.getMachineFunction(F))
      All.push_back(MF);
  return All;
}

MachineFunction *Program::named(StringRef Name) const {
  const Function *F = M.getFunction(Name);
  return F ? Code.getMachineFunction(*F) : nullptr;
}

static StringRef nameIn(const MachineOperand &Operand) {
  if (Operand.isGlobal())
    return Operand.getGlobal()->getName();
  return Operand.isSymbol() ? Operand.getSymbolName() : "";
}

MachineFunction *Program::namedBy(const MachineOperand &Operand) const {
  return named(nameIn(Operand));
}

StringRef nameOfTarget(const MachineInstr &MI) {
  return nameIn(MI.getOperand(0));
}

MachineFunction &Program::addFunction(const Twine &Name) {
  LLVMContext &Context = M.getContext();
  Function *F =
      Function::Create(FunctionType::get(Type::getVoidTy(Context), false),
                       Function::InternalLinkage, Name, M);
  F->setDoesNotThrow();
  IRBuilder<>(BasicBlock::Create(Context, "", F)).CreateRetVoid();
  MachineFunction &MF = Code.getOrCreateMachineFunction(*F);
  MF.push_back(MF.CreateMachineBasicBlock());
  MF.getProperties().resetTracksLiveness().resetIsSSA().setNoVRegs();
  MF.getRegInfo().freezeReservedRegs();
  return MF;
}

/// LLVM takes every line for two words.
static int64_t sizeOfAssembly(StringRef Text) {
  constexpr int64_t UsualRepeats = 4;
  int64_t Bytes = 0;
  for (StringRef Line : split(Text, '\n')) {
    Line = Line.split(';').first;
    StringRef Word;
    do
      std::tie(Word, Line) = getToken(Line);
    while (Word.ends_with(':'));
    if (int64_t Room = 0;
        Word == ".space" && !Line.trim().getAsInteger(0, Room))
      Bytes += Room;
    else if (!Word.empty() && !Word.starts_with('.'))
      Bytes += is_contained({"lds", "sts", "call", "jmp"}, Word) ? 4 : 2;
  }
  return Text.contains(".endr") ? UsualRepeats * Bytes : Bytes;
}

int64_t Program::sizeOf(const MachineInstr &MI) const {
  return MI.isInlineAsm() ? sizeOfAssembly(assemblyOf(MI)) : Set.sizeOf(MI);
}

MachineInstr &appendCopy(MachineBasicBlock &Block, const MachineInstr &MI) {
  MachineFunction &MF = *Block.getParent();
  MachineInstr *Copy = MF.CloneMachineInstr(&MI);
  Copy->setDebugLoc({});
  // These belong to the other function, which may be freed first.
  Copy->dropMemRefs(MF);
  for (MachineOperand &Operand : Copy->operands())
    if (Operand.isSymbol())
      Operand.ChangeToES(MF.createExternalSymbolName(Operand.getSymbolName()),
                         Operand.getTargetFlags());
  Block.push_back(Copy);
  return *Copy;
}

void noteSmallerFrame(MachineFunction &MF, uint64_t Bytes) {
  Function &F = MF.getFunction();
  Bytes += F.getFnAttributeAsParsedInteger(DroppedSavesAttribute);
  F.addFnAttr(DroppedSavesAttribute, utostr(Bytes));
}

bool shrink(Module &M, MachineModuleInfo &Code, const Settings &Wanted) {
  auto First =
      find_if(M, [&](const Function &F) { return Code.getMachineFunction(F); });
  if (First == M.end())
    return false;
  Program P(M, Code, Code.getMachineFunction(*First)->getSubtarget(), Wanted);
  for (MachineFunction *MF : P.functions())
    dropUnusedSaves(*MF, P);
  if (Wanted.IsAlone)
    gatherVariables(P);
  for (MachineFunction *MF : P.functions())
    jumpToLastCalls(*MF, P);
  outlineSequences(P);
  if (!Wanted.Vectors.empty())
    fillVectorTable(P);
  if (Wanted.KnowsLayout && P.Set.HasJmp)
    shortenCalls(P);
  return true;
}

} // namespace biplanc::avr
