//===- FitAssemblyToAVR.cpp - avr-gcc's inline assembly, for LLVM ---------===//
//
// LLVM 22 has no register for an operand of more than 16 bits, which avr-libc
// uses for double words, floats and far addresses. Each becomes several
// operands of 16 bits, and `%C0` the first byte of the second. The pass also
// stands in for the constraint `p` and the modifiers `i` and `x`.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Passes.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/Support/Regex.h"

using namespace llvm;

namespace biplanc {

static constexpr unsigned PairBits = 16;

namespace {
/// An entry of the list of constraints.
struct Operand {
  std::string Constraint;
  /// Of an output that the call returns.
  Type *Result = nullptr;
  Value *Argument = nullptr;
  AttributeSet Attributes;
  /// Takes the place of the output with this number.
  std::optional<unsigned> TiedTo;
  /// Its first new number, and how many it has.
  unsigned Number = 0, Parts = 1;
};

class Statement {
public:
  explicit Statement(CallInst &Call);
  bool fit();

private:
  void fitConstraint(Operand &Op, const InlineAsm::ConstraintInfo &Info,
                     unsigned OldNumber) const;
  std::string fitReference(unsigned OldNumber, StringRef Modifier) const;
  std::string fitText() const;
  std::string fitConstraints() const;
  CallInst *emitCall(StringRef Text, StringRef Constraints);
  Value *joinResults(CallInst &New);

  CallInst &Call;
  InlineAsm &Assembly;
  IRBuilder<> B;
  SmallVector<Operand> Operands;
};
} // namespace

Statement::Statement(CallInst &Call)
    : Call(Call), Assembly(*cast<InlineAsm>(Call.getCalledOperand())),
      B(&Call) {
  unsigned Results = 0, Arguments = 0, Numbers = 0;
  SmallVector<StringRef> Texts;
  Assembly.getConstraintString().split(Texts, ',');
  for (const InlineAsm::ConstraintInfo &Info : Assembly.ParseConstraints()) {
    Operand Op;
    Op.Constraint = Texts[Operands.size()];
    if (Info.hasArg()) {
      Op.Attributes = Call.getParamAttributes(Arguments);
      Op.Argument = Call.getArgOperand(Arguments++);
    } else if (Info.Type == InlineAsm::isOutput) {
      auto *Several = dyn_cast<StructType>(Call.getType());
      Op.Result = Several ? Several->getElementType(Results++) : Call.getType();
    }
    if (Op.Argument || Op.Result)
      fitConstraint(Op, Info, Operands.size());
    Op.Number = std::exchange(Numbers, Numbers + Op.Parts);
    Operands.push_back(Op);
  }
}

void Statement::fitConstraint(Operand &Op,
                              const InlineAsm::ConstraintInfo &Info,
                              unsigned OldNumber) const {
  if (unsigned Output = 0; to_integer(Op.Constraint, Output)) {
    Op.TiedTo = Output;
    Op.Parts = Operands[Output].Parts;
    return;
  }
  // Clang has turned `p` into `r`, but only a symbol can be taken apart so.
  if (Op.Constraint == "r" && isa<Constant>(Op.Argument) &&
      Regex(formatv("(lo8|hi8|hh8|hlo8)[(]\\${0}[^0-9]", OldNumber).str())
          .match(Assembly.getAsmString()))
    Op.Constraint = "i";

  auto Allows = [&](StringRef Letters) {
    return StringRef(Op.Constraint).find_first_of(Letters) != StringRef::npos;
  };
  Type *Held = Op.Result ? Op.Result : Op.Argument->getType();
  unsigned Bits = Held->getPrimitiveSizeInBits();
  if (Bits <= PairBits || !Allows("adlrw") || Allows("{") ||
      (Allows("in") && isa_and_present<ConstantInt>(Op.Argument)))
    return;
  Op.Parts = divideCeil(Bits, PairBits);
  // Half of an output could otherwise share the other half of an input.
  if (Op.Result && !Info.isEarlyClobber && !Info.hasMatchingInput())
    Op.Constraint.insert(1, "&");
}

std::string Statement::fitReference(unsigned OldNumber,
                                    StringRef Modifier) const {
  const Operand &Op = Operands[OldNumber];
  if (Modifier.empty() || Modifier == "x")
    return formatv("${{{0}}", Op.Number);
  // An I/O register's number, from its address in memory.
  if (Modifier == "i")
    return formatv("${{{0}}-32", Op.Number);
  unsigned Byte = Modifier.front() - 'A';
  if (Op.Parts > 1 && Byte / 2 < Op.Parts)
    return formatv("${{{0}:{1}}", Op.Number + (Byte / 2), "AB"[Byte % 2]);
  return formatv("${{{0}:{1}}", Op.Number, Modifier);
}

std::string Statement::fitText() const {
  std::string Text;
  for (StringRef Rest = Assembly.getAsmString(); !Rest.empty();) {
    StringRef Reference = Rest, Modifier;
    bool IsBraced = Reference.consume_front("${");
    unsigned Number = 0;
    if (!(IsBraced || Reference.consume_front("$")) ||
        Reference.consumeInteger(10, Number) || Number >= Operands.size()) {
      size_t Length = Rest.starts_with("$$") ? 2 : 1;
      Text += Rest.take_front(Length);
      Rest = Rest.drop_front(Length);
      continue;
    }
    Rest = Reference;
    if (IsBraced)
      std::tie(Modifier, Rest) = Reference.split('}');
    Text += fitReference(Number, Modifier.ltrim(':'));
  }
  return Text;
}

std::string Statement::fitConstraints() const {
  SmallVector<std::string> Constraints;
  for (const Operand &Op : Operands)
    for (unsigned Part : seq(Op.Parts))
      Constraints.push_back(Op.TiedTo
                                ? utostr(Operands[*Op.TiedTo].Number + Part)
                                : Op.Constraint);
  return join(Constraints, ",");
}

/// What a call returns for these outputs.
static Type *typeOfResults(ArrayRef<Type *> Results, IRBuilder<> &B) {
  if (Results.size() > 1)
    return StructType::get(B.getContext(), Results);
  return Results.empty() ? B.getVoidTy() : Results.front();
}

CallInst *Statement::emitCall(StringRef Text, StringRef Constraints) {
  SmallVector<Type *> Results;
  SmallVector<Value *> Arguments;
  SmallVector<AttributeSet> Attributes;
  for (const Operand &Op : Operands) {
    if (Op.Result)
      Results.append(Op.Parts, Op.Parts > 1 ? B.getInt16Ty() : Op.Result);
    if (!Op.Argument)
      continue;
    Attributes.append(Op.Parts, Op.Parts > 1 ? AttributeSet() : Op.Attributes);
    if (Op.Parts == 1) {
      Arguments.push_back(Op.Argument);
      continue;
    }
    unsigned Bits =
        Call.getDataLayout().getTypeSizeInBits(Op.Argument->getType());
    Value *Whole =
        B.CreateZExt(B.CreateBitOrPointerCast(Op.Argument, B.getIntNTy(Bits)),
                     B.getIntNTy(Op.Parts * PairBits));
    for (uint64_t Part : seq(Op.Parts))
      Arguments.push_back(
          B.CreateTrunc(B.CreateLShr(Whole, Part * PairBits), B.getInt16Ty()));
  }

  auto *Signature = FunctionType::get(
      typeOfResults(Results, B),
      map_to_vector(Arguments, [](Value *V) { return V->getType(); }), false);
  CallInst *New = B.CreateCall(
      InlineAsm::get(Signature, Text, Constraints, Assembly.hasSideEffects()),
      Arguments);
  New->setAttributes(AttributeList::get(
      B.getContext(), Call.getAttributes().getFnAttrs(), {}, Attributes));
  New->copyMetadata(Call);
  return New;
}

Value *Statement::joinResults(CallInst &New) {
  unsigned Taken = 0, Given = 0;
  auto Take = [&]() -> Value * {
    return New.getType()->isStructTy() ? B.CreateExtractValue(&New, Taken++)
                                       : &New;
  };
  Value *All = PoisonValue::get(Call.getType());
  for (const Operand &Op : Operands) {
    if (!Op.Result)
      continue;
    Value *Result = Take();
    if (Op.Parts > 1) {
      Type *Whole = B.getIntNTy(Op.Result->getPrimitiveSizeInBits());
      Result = B.CreateZExt(Result, Whole);
      for (uint64_t Part : seq(1U, Op.Parts))
        Result = B.CreateOr(
            Result, B.CreateShl(B.CreateZExt(Take(), Whole), Part * PairBits));
      Result = B.CreateBitCast(Result, Op.Result);
    }
    All = All->getType()->isStructTy()
              ? B.CreateInsertValue(All, Result, Given++)
              : Result;
  }
  return All;
}

bool Statement::fit() {
  std::string Constraints = fitConstraints();
  if (Constraints == Assembly.getConstraintString() &&
      !Regex(":[ix][}]").match(Assembly.getAsmString()))
    return false;
  CallInst *New = emitCall(fitText(), Constraints);
  if (!Call.use_empty())
    Call.replaceAllUsesWith(joinResults(*New));
  Call.eraseFromParent();
  return true;
}

PreservedAnalyses FitAssemblyToAVRPass::run(Module &M,
                                            ModuleAnalysisManager &) {
  bool Changed = false;
  for (Function &F : M)
    for (Instruction &I : make_early_inc_range(instructions(F)))
      if (auto *Call = dyn_cast<CallInst>(&I); Call && Call->isInlineAsm())
        Changed |= Statement(*Call).fit();
  return preservedUnless(Changed);
}

} // namespace biplanc
