//===- Builder.h - Arithmetic on lists of bytes -----------------*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_BYTEWISE_BUILDER_H
#define BIPLANC_TRANSFORMS_BYTEWISE_BUILDER_H

#include "Transforms/Bytewise/Code.h"
#include "llvm/IR/InstrTypes.h"

namespace biplanc::bytewise {

Bytes bytesOfNumber(const llvm::APInt &Value);
std::optional<llvm::APInt> numberOf(llvm::ArrayRef<Byte> Value);
Bytes bytesOfAddress(const llvm::GlobalValue *Symbol, int64_t Offset);
/// The inverse of the last.
std::optional<Byte> addressOf(llvm::ArrayRef<Byte> Value);

/// Appends steps to a block. What it gives is never changed afterwards, but for
/// the results of fresh() and copy(), so bytes are shared freely.
class Builder {
public:
  using Predicate = llvm::CmpInst::Predicate;
  /// Ends the block with a branch to one of two others.
  using Test = llvm::function_ref<void(Block *IfSo, Block *IfNot)>;

  Builder(Code &C, bool HasMultiplier, bool SavesTime)
      : HasMultiplier(HasMultiplier), SavesTime(SavesTime), C(C) {}

  Block *createBlock(float Frequency);
  /// \p Share is of the current block's runs.
  Block *createArm(float Share = 0.5);
  void enter(Block *Next);
  void jump(Block *To);
  void branch(Op Condition, Block *IfSo, Block *IfNot);

  Step &append(Step::Form Kind);
  Step &append(Op Which, llvm::ArrayRef<Operand> Operands);
  Bytes fresh(size_t Count);
  /// Pairs of bytes that are both None are passed over.
  void assign(llvm::ArrayRef<Byte> To, llvm::ArrayRef<Byte> From);
  Bytes copy(llvm::ArrayRef<Byte> From);

  // Where there are two operands, the first is the one that gets copied.
  Bytes add(Bytes Left, Bytes Right);
  /// How many low bytes take the whole of \p Addend but for a rare carry, if
  /// that leaves enough others to be worth a branch.
  std::optional<size_t> bytesTaking(llvm::ArrayRef<Byte> Addend) const;
  /// Adds to \p Low, which has those bytes, and gives the sum to \p Keep. Then
  /// has \p Carry add 1 or -1 to the others, in an arm that seldom runs.
  void addRarelyCarrying(const Bytes &Low, const Bytes &Addend,
                         llvm::function_ref<void(const Bytes &)> Keep,
                         llvm::function_ref<void(const Bytes &)> Carry);
  Bytes subtract(Bytes Left, Bytes Right);
  Bytes negate(const Bytes &Value);
  /// Takes And, Or or Eor.
  Bytes combine(Op Which, Bytes Left, Bytes Right);
  /// Without a multiplier, only for what multipliesByShifts() accepts.
  Bytes multiply(Bytes Left, Bytes Right);
  bool multipliesByShifts(llvm::ArrayRef<Byte> Factor) const;
  Bytes resize(Bytes Value, size_t Count, bool IsSigned);
  /// 0, or all ones.
  Byte signOf(Byte Top);

  // Shifts.cpp

  Bytes shiftLeft(Bytes Value, unsigned Bits);
  Bytes shiftRight(Bytes Value, unsigned Bits, bool IsSigned);
  /// Shifts \p Upper left, with the bits of \p Lower following it in.
  Bytes shiftPair(const Bytes &Upper, const Bytes &Lower, unsigned Bits);
  Bytes shiftInLoop(llvm::Instruction::BinaryOps Kind, const Bytes &Value,
                    Byte Bits);

  // Comparisons.cpp

  void compare(Predicate Order, Bytes Left, Bytes Right, Block *IfSo,
               Block *IfNot);
  Bytes choose(Test Condition, size_t Count, llvm::function_ref<Bytes()> IfSo,
               llvm::function_ref<Bytes()> IfNot);

  const bool HasMultiplier, SavesTime;
  Block *Current = nullptr;
  llvm::DebugLoc Place;
  /// That of the next branch.
  llvm::BranchProbability Likelihood = {1, 2};

private:
  /// \p First on the lowest bytes, and \p Rest on the others.
  Bytes chain(Op First, Op Rest, llvm::ArrayRef<Byte> Left,
              llvm::ArrayRef<Byte> Right);
  void shiftOnce(llvm::Instruction::BinaryOps Kind, llvm::ArrayRef<Byte> Value);
  Bytes shiftNibbles(bool Left, llvm::ArrayRef<Byte> Value);
  /// Whether the top byte only repeats the sign of the one below.
  bool isSignExtended(llvm::ArrayRef<Byte> Value) const;

  Code &C;
  /// By virtual byte, the one whose sign it is.
  llvm::DenseMap<int32_t, Byte> SignSources;
  /// The other way round, for those worked out in the current block.
  llvm::SmallDenseMap<int32_t, Byte> Signs;
};

} // namespace biplanc::bytewise

#endif
