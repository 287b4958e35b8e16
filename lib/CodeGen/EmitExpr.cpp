//===- EmitExpr.cpp - Numbers and their operators -------------------------===//

#include "CodeGen/FunctionEmitter.h"

using namespace llvm;

namespace biplanc::codegen {

void FunctionEmitter::emitDiscarded(const sema::Expr *E) {
  if (const auto *Call = dyn_cast<sema::Call>(E))
    emitCall(*Call);
  else if (sema::typeOf(E) == sema::Type::String)
    emitPieces(E);
  else
    emitNumber(E);
}

Value *FunctionEmitter::emitNumber(const sema::Expr *E) {
  Value *Number = computeNumber(E);
  if (ME.Log && isa_and_nonnull<Instruction>(Number))
    Origins[Number] = E;
  return Number;
}

Value *FunctionEmitter::computeNumber(const sema::Expr *E) {
  switch (E->Kind) {
  case sema::ExprKind::Constant:
  case sema::ExprKind::FunctionValue:
    return ME.constantValue(E);
  case sema::ExprKind::VariableRef:
  case sema::ExprKind::NumberEntry:
  case sema::ExprKind::Element:
    return load(emitPlace(E));
  case sema::ExprKind::StringByte:
    return emitStringByte(*cast<sema::StringByte>(E));
  case sema::ExprKind::Step:
    return emitStep(*cast<sema::Step>(E));
  case sema::ExprKind::Unary:
    return toNumber(emitUnary(*cast<sema::Unary>(E)));
  case sema::ExprKind::Binary:
    return toNumber(emitBinary(*cast<sema::Binary>(E)));
  case sema::ExprKind::TextEqual: {
    Ref Left = emitString(cast<sema::TextEqual>(E)->Left);
    Ref Right = emitString(cast<sema::TextEqual>(E)->Right);
    return toNumber(callRuntime("bp_text_equal", {Left.Start, Left.InFlash,
                                                  Right.Start, Right.InFlash}));
  }
  case sema::ExprKind::IndexOf:
    return emitIndexOf(*cast<sema::IndexOf>(E));
  case sema::ExprKind::Call:
    return emitCall(*cast<sema::Call>(E)).Number;
  case sema::ExprKind::ValueCall:
    return emitValueCall(*cast<sema::ValueCall>(E));
  case sema::ExprKind::System:
    return emitSystem(*cast<sema::System>(E));
  default:
    llvm_unreachable("not a number");
  }
}

Value *FunctionEmitter::emitCondition(const sema::Expr *E) {
  const auto *Binary = dyn_cast<sema::Binary>(E);
  Value *Tested = Binary ? emitBinary(*Binary) : emitNumber(E);
  if (Tested->getType() == ME.FlagTy)
    return Tested;
  return B.CreateICmpSGT(Tested, ME.number(0));
}

void FunctionEmitter::emitBranch(const sema::Expr *Condition,
                                 BasicBlock *IfTrue, BasicBlock *IfFalse) {
  const auto *Pair = dyn_cast<sema::Binary>(Condition);
  if (!Pair || !isShortCircuit(Pair->Op)) {
    B.CreateCondBr(emitCondition(Condition), IfTrue, IfFalse);
    return;
  }
  bool IsAnd = Pair->Op == BinaryOp::AndThen;
  BasicBlock *Right = createBlock(IsAnd ? "and.right" : "or.right");
  emitBranch(Pair->Left, IsAnd ? Right : IfTrue, IsAnd ? IfFalse : Right);
  enterBlock(Right);
  emitBranch(Pair->Right, IfTrue, IfFalse);
}

Value *FunctionEmitter::emitUnary(const sema::Unary &E) {
  if (E.Op == UnaryOp::Not)
    return B.CreateNot(emitCondition(E.Operand));
  Value *Operand = emitNumber(E.Operand);
  return E.Op == UnaryOp::Negate ? B.CreateNeg(Operand) : B.CreateNot(Operand);
}

/// Gives a flag where the result is true or false.
Value *FunctionEmitter::emitBinary(const sema::Binary &E) {
  auto TestRight = [&] { return emitCondition(E.Right); };
  if (E.Op == BinaryOp::AndThen)
    return choose(emitCondition(E.Left), TestRight,
                  [&] { return B.getFalse(); });
  if (E.Op == BinaryOp::OrElse)
    return choose(
        emitCondition(E.Left), [&] { return B.getTrue(); }, TestRight);
  Value *Left = emitNumber(E.Left);
  return emitOperator(E.Op, Left, emitNumber(E.Right), E.Loc);
}

Value *FunctionEmitter::emitOperator(BinaryOp Op, Value *Left, Value *Right,
                                     SourceLoc Loc) {
  Value *LastBit = ME.number(ME.Opts.IntBits - 1);
  switch (Op) {
  case BinaryOp::Multiply:
    return B.CreateMul(Left, Right);
  case BinaryOp::Divide:
  case BinaryOp::Remainder:
    return emitDivision(Op, Left, Right, Loc);
  case BinaryOp::Add:
    return B.CreateAdd(Left, Right);
  case BinaryOp::Subtract:
    return B.CreateSub(Left, Right);
  case BinaryOp::ShiftLeft:
    return choose(
        B.CreateICmpULE(Right, LastBit),
        [&] { return B.CreateShl(Left, Right); }, [&] { return ME.number(0); });
  case BinaryOp::ShiftRight:
    return B.CreateAShr(
        Left, B.CreateSelect(B.CreateICmpULE(Right, LastBit), Right, LastBit));
  case BinaryOp::BitAnd:
    return B.CreateAnd(Left, Right);
  case BinaryOp::BitXor:
    return B.CreateXor(Left, Right);
  case BinaryOp::BitOr:
    return B.CreateOr(Left, Right);
  case BinaryOp::Less:
    return B.CreateICmpSLT(Left, Right);
  case BinaryOp::LessEqual:
    return B.CreateICmpSLE(Left, Right);
  case BinaryOp::Greater:
    return B.CreateICmpSGT(Left, Right);
  case BinaryOp::GreaterEqual:
    return B.CreateICmpSGE(Left, Right);
  case BinaryOp::Equal:
    return B.CreateICmpEQ(Left, Right);
  case BinaryOp::NotEqual:
    return B.CreateICmpNE(Left, Right);
  case BinaryOp::And:
  case BinaryOp::Or: {
    Value *First = B.CreateIsNotNull(Left);
    return B.CreateBinOp(Op == BinaryOp::And ? Instruction::And
                                             : Instruction::Or,
                         First, B.CreateIsNotNull(Right));
  }
  case BinaryOp::AndThen:
  case BinaryOp::OrElse:
    break;
  }
  llvm_unreachable("this operator does not take two values");
}

Value *FunctionEmitter::emitDivision(BinaryOp Op, Value *Left, Value *Right,
                                     SourceLoc Loc) {
  check(B.CreateIsNotNull(Right), {Demand::Divisor, Loc, {Right}});
  // The lowest number divided by -1 is undefined in LLVM. Dividing it by 1
  // gives the same quotient and remainder as wrapping would.
  Value *ByMinusOne = B.CreateICmpEQ(Right, ME.number(-1));
  if (ByMinusOne != ME.flag(false)) {
    Value *IsLowest = B.CreateICmpEQ(Left, ME.number(minIntN(ME.Opts.IntBits)));
    Right =
        B.CreateSelect(B.CreateAnd(IsLowest, ByMinusOne), ME.number(1), Right);
  }
  return Op == BinaryOp::Divide ? B.CreateSDiv(Left, Right)
                                : B.CreateSRem(Left, Right);
}

Value *FunctionEmitter::emitStep(const sema::Step &E) {
  Ref Place = emitPlace(E.Place);
  return withHandlersHeld(Place.IsShared, [&] {
    if (E.Before)
      store(B.CreateAdd(load(Place), ME.number(E.Before)), Place);
    // Read again, as a byte keeps only part of what is stored.
    Value *Taken = load(Place);
    if (E.After)
      store(B.CreateAdd(Taken, ME.number(E.After)), Place);
    return Taken;
  });
}

} // namespace biplanc::codegen
