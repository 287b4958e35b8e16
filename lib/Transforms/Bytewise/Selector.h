//===- Selector.h - Turning IR into steps on bytes --------------*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_BYTEWISE_SELECTOR_H
#define BIPLANC_TRANSFORMS_BYTEWISE_SELECTOR_H

#include "Transforms/Bytewise/Builder.h"
#include "Transforms/Bytewise/Stages.h"
#include "llvm/Analysis/BlockFrequencyInfo.h"
#include "llvm/Analysis/BranchProbabilityInfo.h"
#include "llvm/Analysis/LoopInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/IntrinsicInst.h"

namespace biplanc::bytewise {

/// Takes the instructions in their order, once each. What turns out not to be
/// needed is pruned afterwards.
class Selector {
public:
  Selector(llvm::Function &F, const Context &Known);
  llvm::Expected<Code> run();

private:
  // SelectControl.cpp

  /// Leaves the function to LLVM. Gives bytes to go on with.
  Bytes refuse(const llvm::Twine &Reason, const llvm::Value &V);
  size_t sizeOf(llvm::Type *T) const;
  size_t sizeOf(const llvm::Value &V) const { return sizeOf(V.getType()); }
  Bytes bytesOf(const llvm::Value *V);
  Bytes bytesOfPhi(const llvm::PHINode &Phi);
  void select(const llvm::Instruction &I);
  void selectTerminator(const llvm::Instruction &I);
  void selectSwitch(const llvm::SwitchInst &Switch,
                    llvm::function_ref<Block *(const llvm::BasicBlock *)> Edge);
  void passPhis(const llvm::BasicBlock &From, const llvm::BasicBlock &To);
  void branchOn(const llvm::Value *Condition, Block *IfSo, Block *IfNot);

  // SelectArithmetic.cpp

  /// Of an instruction or a constant expression.
  Bytes compute(const llvm::Operator &I);
  Bytes computeBinary(const llvm::Operator &I);
  Bytes computeDivision(const llvm::Operator &I, const Bytes &Left,
                        const Bytes &Right);
  /// Whether it is a count or a total that goes round a loop.
  bool accumulates(const llvm::Operator &Sum, const Bytes &Addend) const;
  Bytes multiply(const Bytes &Left, const Bytes &Right);
  Bytes computeCast(const llvm::Operator &I);
  Bytes computeIntrinsic(const llvm::IntrinsicInst &I);
  Bytes chooseBy(Builder::Predicate Order, const Bytes &Left,
                 const Bytes &Right, llvm::function_ref<Bytes()> IfSo,
                 const Bytes &IfNot);

  // SelectMemory.cpp

  /// A pointer and a displacement, or a whole address with no pointer.
  struct Access {
    Bytes Pointer = {};
    Byte Offset;
    /// Whether the pointer is a copy that moves past each byte.
    bool Advances = false;
    bool IsInFlash = false;
    bool IsVolatile = false;
  };
  void layOutObjects();
  Bytes computeAddress(const llvm::GEPOperator &Address);
  Bytes addressInFrame(const llvm::AllocaInst &Object, int64_t Offset,
                       const Bytes &Index);
  Access reach(const llvm::Value *Pointer, size_t Count,
               const llvm::Instruction &By);
  Byte loadByte(const Access &From, size_t Position);
  void storeByte(const Access &To, size_t Position, Byte Value);
  bool changeBitOfPort(const llvm::StoreInst &Store, const Access &To);
  Bytes selectLoad(const llvm::LoadInst &Load);
  void selectStore(const llvm::StoreInst &Store);
  /// Takes a sum together with the store that puts it back, if there is one.
  std::optional<Bytes> addInMemory(const llvm::Instruction &Sum);
  void selectFill(const llvm::MemIntrinsic &I);

  // SelectCalls.cpp

  void receiveArguments();
  void selectReturn(const llvm::ReturnInst &Return);
  Bytes selectCall(const llvm::CallInst &Call);
  /// Completes \p Call, which has its callee, by C's convention.
  Bytes callAsC(Step Call, llvm::ArrayRef<Bytes> Arguments, size_t ResultSize,
                Units Read = AnyRegister);
  Bytes callLibrary(llvm::StringRef Name, llvm::ArrayRef<Bytes> Arguments,
                    size_t ResultSize);
  /// Gives the quotient and the remainder.
  std::pair<Bytes, Bytes> callDivision(bool IsSigned, const Bytes &Dividend,
                                       const Bytes &Divisor);

  // SelectAssembly.cpp

  Bytes selectAssembly(const llvm::CallInst &Call);

  llvm::Function &F;
  const llvm::DataLayout &Layout;
  const Context &Known;
  llvm::DominatorTree Dominators;
  llvm::LoopInfo Loops;
  llvm::BranchProbabilityInfo Likelihoods;
  llvm::BlockFrequencyInfo Frequencies;

  Code C;
  Builder B;
  std::string Refusal;
  llvm::DenseMap<const llvm::Value *, Bytes> Values;
  llvm::DenseMap<const llvm::BasicBlock *, Block *> Starts;
  llvm::DenseMap<const llvm::AllocaInst *, int64_t> ObjectOffsets;
};

} // namespace biplanc::bytewise

#endif
