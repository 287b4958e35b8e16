//===- Instructions.h - What AVR instructions read and write ----*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_AVR_INSTRUCTIONS_H
#define BIPLANC_TRANSFORMS_AVR_INSTRUCTIONS_H

#include "llvm/CodeGen/MachineFunction.h"
#include "llvm/CodeGen/MachineInstrBuilder.h"
#include "llvm/IR/InlineAsm.h"

namespace biplanc::avr {

enum class Op : uint8_t {
#define INSTRUCTION(Name, ...) Name,
#include "Transforms/AVR/Instructions.def"
  Other
};

/// A bit for each of the 32 registers, and then the flags.
using Units = uint64_t;
inline constexpr unsigned RegisterCount = 32;
inline constexpr Units AllRegisters = 0xFFFFFFFF;
/// r2 to r17, r28 and r29.
inline constexpr Units CalleeSaved = 0x3003FFFC;
inline constexpr Units Carry = Units(1) << 32;
inline constexpr Units Zero = Units(1) << 33;
inline constexpr Units Negative = Units(1) << 34;
inline constexpr Units Overflow = Units(1) << 35;
inline constexpr Units AllFlags = Carry | Zero | Negative | Overflow;

/// Holds 0, except just after a multiplication.
inline constexpr unsigned ZeroRegister = 1;
inline constexpr unsigned FirstUpperRegister = 16;
/// The lower registers of Y and Z.
inline constexpr unsigned FramePointer = 28;
inline constexpr unsigned ZPointer = 30;

inline constexpr int64_t MostDisplacement = 63;
/// Of the status register, for `in` and `out`.
inline constexpr int64_t StatusAddress = 0x3F;

inline Units unit(unsigned Register) { return Units(1) << Register; }

enum Trait : uint8_t {
  /// It does nothing but set registers and flags.
  Pure = 1,
  /// It leaves Zero and Negative as a test of its result would.
  Tests = 2,
  /// It works only on r16 to r31.
  Upper = 4,
  /// Its registers are not to be exchanged for others.
  Fixed = 8,
};

struct Effects {
  Units Reads = 0;
  /// Surely written.
  Units Kills = 0;
  /// Perhaps written.
  Units Changes = 0;
};

/// Of an instruction with a result and two sources, as in `lsl` and `clr`.
inline bool namesOneRegisterTwice(const llvm::MachineInstr &MI) {
  return MI.getOperand(1).getReg() == MI.getOperand(2).getReg();
}

/// Whether inline assembly starts with ShortLinesHeading.
bool isOwnAssembly(const llvm::MachineInstr &MI);
/// Gives where each operand of inline assembly starts, and its description.
void forEachAssemblyGroup(
    const llvm::MachineInstr &MI,
    llvm::function_ref<void(unsigned First, llvm::InlineAsm::Flag)> Visit);

/// The instructions and registers of LLVM's AVR back end.
class Instructions {
public:
  explicit Instructions(const llvm::TargetSubtargetInfo &Chip);

  Op op(const llvm::MachineInstr &MI) const { return Ops[MI.getOpcode()]; }
  bool has(const llvm::MachineInstr &MI, Trait T) const;
  Effects effects(const llvm::MachineInstr &MI) const;
  /// Whether it may skip the next instruction, which the CFG does not show.
  bool isSkip(const llvm::MachineInstr &MI) const;
  bool multiplies(const llvm::MachineInstr &MI) const {
    return op(MI) == Op::Mul || op(MI) == Op::Muls;
  }

  /// Whether it is a `lsl`, `rol` or `sbc r, r` of a byte that was never set,
  /// of which only what comes from the carry is wanted.
  bool shiftsUndefinedByte(const llvm::MachineInstr &MI) const {
    return llvm::is_contained({Op::Add, Op::Adc, Op::Sbc}, op(MI)) &&
           MI.getOperand(1).isUndef() && MI.getOperand(2).isUndef();
  }

  /// The operand by which it says that it sets flags, if any.
  const llvm::MachineOperand *statusWrite(const llvm::MachineInstr &MI) const {
    return MI.findRegisterDefOperand(Status, nullptr);
  }
  llvm::MachineOperand *statusWrite(llvm::MachineInstr &MI) const {
    return MI.findRegisterDefOperand(Status, nullptr);
  }
  // As a whole, by `in` and `out`.
  bool readsStatusRegister(const llvm::MachineInstr &MI) const;
  bool writesStatusRegister(const llvm::MachineInstr &MI) const;

  /// Visits each pointer and displacement of `ldd`, `std` or inline assembly.
  void forEachDisplacement(
      llvm::MachineInstr &MI,
      llvm::function_ref<void(llvm::MachineOperand &, llvm::MachineOperand &)>
          Visit) const;
  bool storesArgument(const llvm::MachineInstr &MI) const {
    return op(MI) == Op::StdArgument || op(MI) == Op::StdwArgument;
  }
  /// Makes it a plain store. \p Base has to equal the stack pointer.
  void storeArgumentThrough(llvm::MachineInstr &MI, llvm::Register Base) const;

  /// In bytes, and never less than the real size.
  int64_t sizeOf(const llvm::MachineInstr &MI) const;
  /// By those sizes, the distance of each block from the function's start.
  std::vector<int64_t> blockStarts(const llvm::MachineFunction &MF) const;

  /// The number of a register, or of the lower one of a pair.
  unsigned number(const llvm::MachineOperand &Operand) const;
  Units units(const llvm::MachineOperand &Operand) const;
  llvm::Register status() const { return Status; }
  llvm::Register stackPointer() const { return StackPointer; }
  llvm::Register byte(unsigned Number) const { return Bytes[Number]; }
  llvm::Register pair(unsigned Low) const { return Pairs[Low]; }

  const llvm::MCInstrDesc &description(Op Which) const;
  /// For one that is Op::Other, by its name in LLVM.
  const llvm::MCInstrDesc &named(llvm::StringRef Name) const;
  /// What a call says of the registers that it leaves alone.
  const uint32_t *maskKeeping(Units Kept, llvm::MachineFunction &MF) const;
  /// Starts an instruction in front of \p Before.
  llvm::MachineInstrBuilder build(llvm::MachineInstr &Before, Op Which) const;
  void buildMove(llvm::MachineInstr &Before, unsigned To, unsigned From) const;
  /// A virtual register that suits the first operand of \p Which.
  llvm::Register newRegister(llvm::MachineInstr &Near, Op Which) const;

  const bool HasMovw;
  const bool HasJmp;

private:
  Units clobbersOf(const llvm::MachineInstr &Call) const;
  Effects effectsOfOther(const llvm::MachineInstr &MI) const;

  const llvm::TargetInstrInfo &Info;
  llvm::StringMap<unsigned> OpcodeOf;
  std::vector<Op> Ops;
  std::array<unsigned, static_cast<size_t>(Op::Other)> Opcodes = {};
  /// By LLVM's number for a register.
  std::vector<Units> UnitsOf;
  std::array<llvm::Register, RegisterCount> Bytes;
  std::array<llvm::Register, RegisterCount> Pairs;
  llvm::Register Status;
  llvm::Register StackPointer;
};

} // namespace biplanc::avr

#endif
