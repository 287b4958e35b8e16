//===- Code.h - A function as steps on single bytes -------------*- C++ -*-===//
//
// LLVM's AVR back end works on pairs of registers, and takes them apart last.
// Here each byte of a value is on its own from the start, so a byte that is
// constant, unused or the same as another costs nothing.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_TRANSFORMS_BYTEWISE_CODE_H
#define BIPLANC_TRANSFORMS_BYTEWISE_CODE_H

#include "Transforms/AVR/Instructions.h"
#include "llvm/Support/BranchProbability.h"

namespace biplanc::bytewise {

using avr::Op;
using avr::unit;
using avr::Units;

/// r0 and r1 are never given out.
inline constexpr Units AnyRegister = 0xFFFFFFFC;
inline constexpr Units AnyRegisterOrZero = 0xFFFFFFFE;
inline constexpr Units UpperRegisters = 0xFFFF0000;
inline constexpr Units CallClobbered = AnyRegister & ~avr::CalleeSaved;
// A pair goes by its lower register.
inline constexpr Units EvenRegisters = 0x55555555;
inline constexpr Units X = 1U << 26, Y = 1U << 28, Z = 1U << 30;
/// Y points at the frame, or else at the variables.
inline constexpr Units Usable = AnyRegister & ~(Y | Y << 1);

/// Where a byte is, or what it is.
struct Byte {
  enum Form : uint8_t {
    None,
    Undefined,
    /// Still to be given a register or a slot. It may be set more than once.
    Virtual,
    Register,
    /// In the frame, for want of a register.
    Slot,
    Number,
    // Of Symbol + Value. With no symbol, Value counts from the frame's objects.
    Low,
    High,
    Address,
    /// The offset of an argument that has come on the stack.
    Incoming,
    /// The register that an earlier operand of assembly has.
    Tied,
  };

  Form Kind = None;
  bool IsNegated = false;
  int32_t Value = 0;
  const llvm::GlobalValue *Symbol = nullptr;

  static Byte of(Form Kind, int64_t Value) {
    return {Kind, false, static_cast<int32_t>(Value)};
  }
  static Byte number(int64_t Value) { return of(Number, Value); }
  static Byte reg(unsigned Which) { return of(Register, Which); }

  explicit operator bool() const { return Kind != None; }
  bool operator==(const Byte &) const = default;
  bool is(int32_t Wanted) const { return Kind == Number && Value == Wanted; }
  bool isVirtual() const { return Kind == Virtual; }
  bool isConstant() const { return Kind >= Number; }
  Units units() const { return Kind == Register ? unit(Value) : 0; }
};

/// The lowest comes first.
using Bytes = llvm::SmallVector<Byte, 4>;

inline Bytes framePointer() {
  return {Byte::reg(avr::FramePointer), Byte::reg(avr::FramePointer + 1)};
}

/// A byte, or two that belong in a pair of registers. One that is changed in
/// place has the same In and Out. In a copy, In goes to Out.
struct Operand {
  std::array<Byte, 2> In = {}, Out = {};
  /// The registers that the instruction takes here. None, for a literal.
  Units Allowed = 0;
  /// Whether it is written while other operands are still to be read.
  bool IsEarly = false;

  unsigned width() const { return In[1] || Out[1] ? 2 : 1; }
};

inline std::array<Byte, 2> halves(llvm::ArrayRef<Byte> Value) {
  return {Value[0], Value.size() > 1 ? Value[1] : Byte()};
}
inline Operand reads(llvm::ArrayRef<Byte> Value,
                     Units Allowed = AnyRegisterOrZero) {
  return {halves(Value), {}, Allowed};
}
inline Operand writes(llvm::ArrayRef<Byte> Value, Units Allowed = AnyRegister) {
  return {{}, halves(Value), Allowed};
}
inline Operand changes(llvm::ArrayRef<Byte> Value,
                       Units Allowed = AnyRegister) {
  return {halves(Value), halves(Value), Allowed};
}
inline Operand literal(Byte Value) { return {halves(Value)}; }

struct Step {
  enum Form : uint8_t {
    /// One of the chip's, with its operands in their order.
    Instruction,
    /// Of all operands at once. It leaves the flags alone.
    Copy,
    /// Gives the arguments.
    Entry,
    /// Of Text, or else of the first operand.
    Call,
    Assembly,
    Return,
  };

  Form Kind = Instruction;
  Op Which = Op::Other;
  llvm::SmallVector<Operand, 2> Operands = {};
  /// Registers that it spoils, other than its results and r0.
  Units Clobbers = 0;
  /// Whether it stays though nothing reads its results.
  bool HasEffect = false;
  bool IsVolatile = false;
  llvm::DebugLoc Place = {};
  llvm::StringRef Text = {};
  /// Where in C the assembly is written.
  const llvm::MDNode *Origin = nullptr;

  bool readsCarry() const {
    return llvm::is_contained({Op::Adc, Op::Sbc, Op::Cpc, Op::Ror}, Which);
  }
  bool multiplies() const { return Which == Op::Mul || Which == Op::Muls; }
  bool compares() const { return Which == Op::Cp || Which == Op::Cpc; }
  /// The instruction that would take the last operand as a constant, if that is
  /// one and there is such an instruction. It needs an upper register.
  std::optional<Op> immediateForm() const;

  void forEachRead(auto Visit) {
    for (Operand &O : Operands)
      llvm::for_each(O.In, Visit);
  }
  void forEachWrite(auto Visit) {
    for (Operand &O : Operands)
      llvm::for_each(O.Out, Visit);
  }
};

struct Block {
  std::vector<Step> Steps;
  /// With two, Branch goes to the first by the flags that the steps leave.
  llvm::SmallVector<Block *, 2> Successors;
  llvm::SmallVector<Block *, 2> Predecessors;
  Op Branch = Op::Rjmp;
  llvm::BranchProbability Likelihood = {1, 2};
  llvm::DebugLoc Place;
  /// Runs for each call of the function.
  float Frequency = 1;
  unsigned Number = 0;
  /// One that runs before the innermost loop round this one, if there is a
  /// loop.
  Block *BeforeLoop = nullptr;

  /// The cost of an instruction here: its cycles, and a share for its flash.
  float weight() const { return Frequency + 0.5F; }
};

struct Code {
  std::vector<std::unique_ptr<Block>> Blocks;
  unsigned Virtuals = 0;
  /// The virtual bytes that can do without a place, being constants.
  llvm::DenseMap<unsigned, Byte> Constants;

  // The frame has these parts, from Y + 1 upwards.
  unsigned ArgumentBytes = 0, Slots = 0, ObjectBytes = 0;
  bool HasIncoming = false;
  /// The registers that the function has to save before it uses them.
  Units Saved = avr::CalleeSaved;
  /// Those that it or its callees write.
  Units Changed = 0;
  /// Those of its arguments that it reads.
  Units Received = 0;

  auto blocks() const { return llvm::make_pointee_range(Blocks); }
  bool hasFrame() const {
    return HasIncoming || ArgumentBytes || Slots || ObjectBytes;
  }
};

} // namespace biplanc::bytewise

#endif
