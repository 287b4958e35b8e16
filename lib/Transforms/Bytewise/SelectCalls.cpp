//===- SelectCalls.cpp - Arguments, calls and results ---------------------===//
//
// The convention is avr-gcc's, so these functions, LLVM's and C's call each
// other. Only the registers that a callee is known to write count as lost.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Bytewise/Selector.h"

using namespace llvm;

namespace biplanc::bytewise {

/// Values go in the registers below this one, each from an even one upwards.
static constexpr unsigned PastArguments = 26;
static constexpr unsigned LowestArgument = 8;

namespace {
/// Once an argument has gone on the stack, all later ones do.
class ArgumentPlaces {
public:
  /// Its first register, or else its offset on the stack.
  Byte next(size_t Size) {
    unsigned Taken = alignTo(Size, 2);
    if (!StackBytes && Lowest >= LowestArgument + Taken)
      return Byte::reg(Lowest -= Taken);
    return Byte::of(Byte::Incoming,
                    std::exchange(StackBytes, StackBytes + Size));
  }

  unsigned StackBytes = 0;

private:
  unsigned Lowest = PastArguments;
};
} // namespace

static void addOperands(Step &S, Operand (*Make)(ArrayRef<Byte>, Units),
                        ArrayRef<Byte> Value, unsigned FirstRegister) {
  for (size_t Low = 0; Low < Value.size(); Low += 2)
    S.Operands.push_back(Make(Value.slice(Low), unit(FirstRegister + Low)));
}

static unsigned firstOfResult(size_t Size) {
  return PastArguments - alignTo(Size, 2);
}

static bool isPlainlyPassed(const Type *T) {
  return T->isVoidTy() || T->isPointerTy() ||
         (T->isIntegerTy() && has_single_bit(T->getIntegerBitWidth()) &&
          (T->isIntegerTy(1) || T->getIntegerBitWidth() >= 8) &&
          T->getIntegerBitWidth() <= 64);
}

static bool isPlain(const FunctionType &Signature, const AttributeList &Claims,
                    CallingConv::ID Convention) {
  return !Signature.isVarArg() &&
         all_of(Signature.subtypes(), isPlainlyPassed) &&
         !Claims.hasAttrSomewhere(Attribute::ByVal) &&
         is_contained({CallingConv::C, CallingConv::Fast, CallingConv::Cold},
                      Convention);
}

void Selector::receiveArguments() {
  if (!isPlain(*F.getFunctionType(), F.getAttributes(), F.getCallingConv())) {
    refuse("an unusual signature", F);
    return;
  }
  ArgumentPlaces Places;
  B.append(Step::Entry);
  for (const Argument &A : F.args()) {
    Byte Place = Places.next(sizeOf(A));
    if (Place.Kind == Byte::Register) {
      Values[&A] = B.fresh(sizeOf(A));
      addOperands(B.Current->Steps.front(), writes, Values[&A], Place.Value);
    } else {
      C.HasIncoming = true;
      for (size_t Position : seq(sizeOf(A)))
        Values[&A].push_back(loadByte({framePointer(), Place}, Position));
    }
    // LLVM's code may leave anything in a flag's other bits.
    if (A.getType()->isIntegerTy(1) && !A.hasZExtAttr())
      Values[&A] = B.combine(Op::And, Values[&A], {Byte::number(1)});
  }
}

void Selector::selectReturn(const ReturnInst &Return) {
  Bytes Result;
  if (const Value *Given = Return.getReturnValue();
      Given && !isa<UndefValue>(Given))
    Result = bytesOf(Given);
  bool IsSigned = F.hasRetAttribute(Attribute::SExt);
  if (IsSigned && F.getReturnType()->isIntegerTy(1))
    refuse("the sign of a flag", Return);
  if (Result.size() == 1 && (IsSigned || F.hasRetAttribute(Attribute::ZExt)))
    Result = B.resize(Result, 2, IsSigned);
  addOperands(B.append(Step::Return), reads, Result,
              firstOfResult(Result.size()));
}

Bytes Selector::callAsC(Step Call, ArrayRef<Bytes> Arguments, size_t ResultSize,
                        Units Read) {
  ArgumentPlaces Places;
  for (const Bytes &Passed : Arguments) {
    Byte Place = Places.next(Passed.size());
    if (Place.Kind == Byte::Register) {
      unsigned Wanted =
          bit_width((Read >> Place.Value) & (unit(Passed.size()) - 1));
      addOperands(Call, reads, ArrayRef(Passed).take_front(Wanted),
                  Place.Value);
      continue;
    }
    // Y is one below the last byte in use, as the stack pointer is.
    for (auto [Position, Part] : enumerate(Passed))
      storeByte({framePointer(), Byte::number(Place.Value + 1)}, Position,
                Part);
  }
  C.ArgumentBytes = std::max(C.ArgumentBytes, Places.StackBytes);

  Bytes Result = B.fresh(ResultSize);
  addOperands(Call, writes, Result, firstOfResult(ResultSize));
  Call.HasEffect = true;
  Call.Place = B.Place;
  B.Current->Steps.push_back(std::move(Call));
  return Result;
}

Bytes Selector::callLibrary(StringRef Name, ArrayRef<Bytes> Arguments,
                            size_t ResultSize) {
  return callAsC({.Kind = Step::Call, .Clobbers = CallClobbered, .Text = Name},
                 Arguments, ResultSize);
}

std::pair<Bytes, Bytes> Selector::callDivision(bool IsSigned,
                                               const Bytes &Dividend,
                                               const Bytes &Divisor) {
  struct Routine {
    std::array<StringRef, 2> Names;
    unsigned Dividend, Divisor, Quotient, Remainder;
    Units Clobbers;
  };
  // These keep more registers than a function of C does.
  static constexpr std::array<Routine, 3> Routines = {{
      {{"__udivmodqi4", "__divmodqi4"}, 24, 22, 24, 25, 0x03C00000},
      {{"__udivmodhi4", "__divmodhi4"}, 24, 22, 22, 24, 0x0FE00000},
      {{"__udivmodsi4", "__divmodsi4"}, 22, 18, 18, 22, CallClobbered},
  }};
  const Routine &Used = Routines[Log2_64(Dividend.size())];
  Bytes Quotient = B.fresh(Dividend.size());
  Bytes Remainder = B.fresh(Dividend.size());
  Step &Call = B.append(Step::Call);
  Call.Text = Used.Names[IsSigned];
  Call.Clobbers = Used.Clobbers;
  Call.HasEffect = false;
  addOperands(Call, reads, Dividend, Used.Dividend);
  addOperands(Call, reads, Divisor, Used.Divisor);
  addOperands(Call, writes, Quotient, Used.Quotient);
  addOperands(Call, writes, Remainder, Used.Remainder);
  return {Quotient, Remainder};
}

Bytes Selector::selectCall(const CallInst &Call) {
  if (const auto *Builtin = dyn_cast<IntrinsicInst>(&Call))
    return computeIntrinsic(*Builtin);
  if (Call.isInlineAsm())
    return selectAssembly(Call);
  if (!isPlain(*Call.getFunctionType(), Call.getAttributes(),
               Call.getCallingConv()) ||
      Call.hasOperandBundles() || Call.isMustTailCall())
    return refuse("an unusual call", Call);

  Callee Summary = Known.Callees.lookup(Call.getCalledFunction());
  Step New = {.Kind = Step::Call, .Clobbers = Summary.Clobbers};
  if (const auto *Named = dyn_cast<GlobalValue>(Call.getCalledOperand()))
    New.Operands = {literal({Byte::Address, false, 0, Named})};
  else
    New.Operands = {reads(bytesOf(Call.getCalledOperand()), Z)};
  SmallVector<Bytes> Arguments;
  for (const Use &Passed : Call.args()) {
    if (Passed->getType()->isIntegerTy(1) &&
        Call.paramHasAttr(Passed.getOperandNo(), Attribute::SExt))
      return refuse("the sign of a flag", Call);
    Arguments.push_back(bytesOf(Passed));
  }
  Bytes Result =
      callAsC(std::move(New), Arguments, sizeOf(Call), Summary.Reads);
  if (Call.getType()->isIntegerTy(1) && !Call.hasRetAttr(Attribute::ZExt))
    return B.combine(Op::And, Result, {Byte::number(1)});
  return Result;
}

} // namespace biplanc::bytewise
