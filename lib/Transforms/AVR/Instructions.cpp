//===- Instructions.cpp - What AVR instructions read and write ------------===//

#include "Transforms/AVR/Instructions.h"
#include "Transforms/AVR/MachinePasses.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/CodeGen/MachineRegisterInfo.h"
#include "llvm/CodeGen/TargetInstrInfo.h"
#include "llvm/CodeGen/TargetSubtargetInfo.h"

using namespace llvm;

namespace biplanc::avr {

namespace {
struct Row {
  StringRef Name;
  unsigned Traits;
  Units FlagsRead;
  Units FlagsWritten;
};
} // namespace

static constexpr std::array Table = {
#define INSTRUCTION(Name, NameInLLVM, Traits, FlagsRead, FlagsWritten)         \
  Row{#NameInLLVM, Traits, FlagsRead, FlagsWritten},
#include "Transforms/AVR/Instructions.def"
    Row{"", Fixed, 0, 0}};

bool isOwnAssembly(const MachineInstr &MI) {
  return MI.isInlineAsm() && StringRef(MI.getOperand(0).getSymbolName())
                                 .starts_with(ShortLinesHeading);
}

void forEachAssemblyGroup(const MachineInstr &MI,
                          function_ref<void(unsigned, InlineAsm::Flag)> Visit) {
  unsigned Next = InlineAsm::MIOp_FirstOperand;
  while (Next < MI.getNumOperands() && MI.getOperand(Next).isImm()) {
    InlineAsm::Flag Kind(MI.getOperand(Next).getImm());
    Visit(Next + 1, Kind);
    Next += 1 + Kind.getNumOperandRegisters();
  }
}

Instructions::Instructions(const TargetSubtargetInfo &Chip)
    : HasMovw(Chip.checkFeatures("+movw")),
      HasJmp(Chip.checkFeatures("+jmpcall")), Info(*Chip.getInstrInfo()),
      Ops(Info.getNumOpcodes(), Op::Other) {
  for (unsigned Opcode : seq(Info.getNumOpcodes()))
    OpcodeOf[Info.getName(Opcode)] = Opcode;
  for (auto [Index, Opcode] : enumerate(Opcodes)) {
    Opcode = OpcodeOf.at(Table[Index].Name);
    Ops[Opcode] = static_cast<Op>(Index);
  }

  // Registers are named like R24, and pairs like R25R24.
  const TargetRegisterInfo &Registers = *Chip.getRegisterInfo();
  UnitsOf.resize(Registers.getNumRegs());
  for (unsigned Register : seq(1U, Registers.getNumRegs())) {
    StringRef Name = Registers.getName(Register);
    if (Name == "SREG")
      Status = Register;
    if (Name == "SP")
      StackPointer = Register;
    unsigned Number = 0;
    while (Name.consume_front("R") && !Name.consumeInteger(10, Number))
      UnitsOf[Register] |= unit(Number);
    if (UnitsOf[Register])
      (has_single_bit(UnitsOf[Register]) ? Bytes : Pairs)[Number] = Register;
  }
}

bool Instructions::has(const MachineInstr &MI, Trait T) const {
  return Table[to_underlying(op(MI))].Traits & T;
}

bool Instructions::isSkip(const MachineInstr &MI) const {
  return op(MI) == Op::Other &&
         is_contained({"SBRC", "SBRS", "SBIC", "SBIS", "CPSE"},
                      Info.getName(MI.getOpcode()).take_front(4));
}

static bool isStatusAddress(const MachineOperand &Operand) {
  return Operand.isImm() && Operand.getImm() == StatusAddress;
}

bool Instructions::readsStatusRegister(const MachineInstr &MI) const {
  return op(MI) == Op::In && isStatusAddress(MI.getOperand(1));
}

bool Instructions::writesStatusRegister(const MachineInstr &MI) const {
  return op(MI) == Op::Out && isStatusAddress(MI.getOperand(0));
}

void Instructions::forEachDisplacement(
    MachineInstr &MI,
    function_ref<void(MachineOperand &, MachineOperand &)> Visit) const {
  auto VisitAt = [&](unsigned Base) {
    Visit(MI.getOperand(Base), MI.getOperand(Base + 1));
  };
  if (op(MI) == Op::Ldd || op(MI) == Op::Std)
    VisitAt(op(MI) == Op::Ldd);
  if (MI.isInlineAsm())
    forEachAssemblyGroup(MI, [&](unsigned First, InlineAsm::Flag Kind) {
      if (Kind.isMemKind() && Kind.getNumOperandRegisters() == 2)
        VisitAt(First);
    });
}

void Instructions::storeArgumentThrough(MachineInstr &MI, Register Base) const {
  MI.setDesc(description(op(MI) == Op::StdArgument ? Op::Std : Op::Stdw));
  MI.getOperand(0).setReg(Base);
}

int64_t Instructions::sizeOf(const MachineInstr &MI) const {
  if (isOwnAssembly(MI))
    return 2 * int64_t(StringRef(MI.getOperand(0).getSymbolName()).count('\n'));
  return MI.isMetaInstruction() ? 0 : Info.getInstSizeInBytes(MI);
}

std::vector<int64_t>
Instructions::blockStarts(const MachineFunction &MF) const {
  std::vector<int64_t> Starts(MF.getNumBlockIDs());
  int64_t Address = 0;
  for (const MachineBasicBlock &Block : MF) {
    Starts[Block.getNumber()] = Address;
    for (const MachineInstr &MI : Block)
      Address += sizeOf(MI);
  }
  return Starts;
}

Units Instructions::units(const MachineOperand &Operand) const {
  return Operand.isReg() ? UnitsOf[Operand.getReg().id()] : 0;
}

unsigned Instructions::number(const MachineOperand &Operand) const {
  return countr_zero(units(Operand));
}

Units Instructions::clobbersOf(const MachineInstr &Call) const {
  const auto *Mask =
      find_if(Call.operands(), std::mem_fn(&MachineOperand::isRegMask));
  if (Mask == Call.operands_end())
    return AllRegisters & ~CalleeSaved;
  Units Lost = 0;
  for (unsigned Number : seq(RegisterCount))
    if (Mask->clobbersPhysReg(byte(Number)))
      Lost |= unit(Number);
  return Lost;
}

const uint32_t *Instructions::maskKeeping(Units Kept,
                                          MachineFunction &MF) const {
  uint32_t *Mask = MF.allocateRegMask();
  for (auto [Register, Parts] : enumerate(UnitsOf))
    if (Parts && !(Parts & ~Kept))
      Mask[Register / 32] |= 1U << Register % 32;
  return Mask;
}

Effects Instructions::effectsOfOther(const MachineInstr &MI) const {
  Effects Found = {unit(ZeroRegister), 0, AllFlags | unit(0)};
  bool IsExact = MI.isCall() || MI.isInlineAsm();
  for (const MachineOperand &Operand : MI.operands()) {
    // Code that the back end has expanded may not say which of the two it does.
    if (!IsExact || (Operand.isReg() && Operand.isUse()))
      Found.Reads |= units(Operand);
    if (!IsExact || (Operand.isReg() && Operand.isDef()))
      Found.Changes |= units(Operand);
  }

  if (MI.isCall())
    Found.Changes |= clobbersOf(MI);
  // Both leave the zero register as they find it.
  if (IsExact)
    Found.Kills = Found.Changes &= ~unit(ZeroRegister);
  if (MI.isInlineAsm())
    Found.Kills &= ~(AllFlags | unit(0));
  if (!IsExact && !MI.isReturn())
    Found.Reads |= AllFlags;
  if (MI.isReturn())
    Found.Reads |= CalleeSaved;
  return Found;
}

Effects Instructions::effects(const MachineInstr &MI) const {
  Op Which = op(MI);
  if (MI.isMetaInstruction())
    return {};
  if (Which == Op::Other)
    return effectsOfOther(MI);

  const Row &Known = Table[to_underlying(Which)];
  Effects Found = {Known.FlagsRead, Known.FlagsWritten};
  for (const MachineOperand &Operand : MI.explicit_operands())
    if (Operand.isReg())
      (Operand.isDef() ? Found.Kills : Found.Reads) |= units(Operand);
  if (multiplies(MI))
    Found.Kills |= unit(0) | unit(1);
  if (Which == Op::LpmUp)
    Found.Kills |= units(MI.getOperand(1));
  if (Which == Op::Reti)
    Found.Reads |= AllRegisters | AllFlags;
  // The flags mean nothing to a program that reads the register.
  if (readsStatusRegister(MI) && MI.memoperands_empty())
    Found.Reads |= AllFlags;
  if (writesStatusRegister(MI))
    Found.Kills |= AllFlags;
  // A register taken from itself gives the same whatever it held.
  if ((Which == Op::Eor || Which == Op::Sbc) && namesOneRegisterTwice(MI))
    Found.Reads &= AllFlags;
  Found.Changes = Found.Kills;
  return Found;
}

const MCInstrDesc &Instructions::description(Op Which) const {
  return Info.get(Opcodes[to_underlying(Which)]);
}

const MCInstrDesc &Instructions::named(StringRef Name) const {
  return Info.get(OpcodeOf.at(Name));
}

MachineInstrBuilder Instructions::build(MachineInstr &Before, Op Which) const {
  return BuildMI(*Before.getParent(), Before, Before.getDebugLoc(),
                 description(Which));
}

Register Instructions::newRegister(MachineInstr &Near, Op Which) const {
  return Near.getMF()->getRegInfo().createVirtualRegister(
      Info.getRegClass(description(Which), 0));
}

void Instructions::buildMove(MachineInstr &Before, unsigned To,
                             unsigned From) const {
  build(Before, Op::Mov).addDef(byte(To)).addUse(byte(From));
}

} // namespace biplanc::avr
