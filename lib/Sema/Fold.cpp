//===- Fold.cpp - Arithmetic on constants ---------------------------------===//

#include "Sema/Fold.h"
#include "llvm/ADT/APInt.h"

using namespace llvm;

namespace biplanc::sema {

int64_t fold(UnaryOp Op, int64_t Operand, unsigned Bits) {
  switch (Op) {
  case UnaryOp::Negate:
    return SignExtend64(-static_cast<uint64_t>(Operand), Bits);
  case UnaryOp::Complement:
    return ~Operand;
  case UnaryOp::Not:
    return Operand <= 0;
  }
  llvm_unreachable("unknown unary operator");
}

std::optional<int64_t> fold(BinaryOp Op, int64_t Left, int64_t Right,
                            unsigned Bits) {
  // APInt wraps as BIPLAN does, and its shifts saturate in the same way.
  APInt L(Bits, Left, /*isSigned=*/true);
  APInt R(Bits, Right, /*isSigned=*/true);
  switch (Op) {
  case BinaryOp::Multiply:
    return (L * R).getSExtValue();
  case BinaryOp::Divide:
  case BinaryOp::Remainder:
    if (Right == 0)
      return std::nullopt;
    return (Op == BinaryOp::Divide ? L.sdiv(R) : L.srem(R)).getSExtValue();
  case BinaryOp::Add:
    return (L + R).getSExtValue();
  case BinaryOp::Subtract:
    return (L - R).getSExtValue();
  case BinaryOp::ShiftLeft:
    return L.shl(R).getSExtValue();
  case BinaryOp::ShiftRight:
    return L.ashr(R).getSExtValue();
  case BinaryOp::BitAnd:
    return Left & Right;
  case BinaryOp::BitXor:
    return Left ^ Right;
  case BinaryOp::BitOr:
    return Left | Right;
  case BinaryOp::Less:
    return Left < Right;
  case BinaryOp::LessEqual:
    return Left <= Right;
  case BinaryOp::Greater:
    return Left > Right;
  case BinaryOp::GreaterEqual:
    return Left >= Right;
  case BinaryOp::Equal:
    return Left == Right;
  case BinaryOp::NotEqual:
    return Left != Right;
  case BinaryOp::And:
    return Left && Right;
  case BinaryOp::Or:
    return Left || Right;
  case BinaryOp::AndThen:
    return Left > 0 && Right > 0;
  case BinaryOp::OrElse:
    return Left > 0 || Right > 0;
  }
  llvm_unreachable("unknown binary operator");
}

bool overflows(BinaryOp Op, int64_t Left, int64_t Right, unsigned Bits) {
  APInt L(Bits, Left, /*isSigned=*/true);
  APInt R(Bits, Right, /*isSigned=*/true);
  bool Overflowed = false;
  if (Op == BinaryOp::Add)
    std::ignore = L.sadd_ov(R, Overflowed);
  else if (Op == BinaryOp::Subtract)
    std::ignore = L.ssub_ov(R, Overflowed);
  else if (Op == BinaryOp::Multiply)
    std::ignore = L.smul_ov(R, Overflowed);
  else if (Op == BinaryOp::ShiftLeft && Left > 0 && Right > 0)
    std::ignore = L.ushl_ov(R, Overflowed);
  return Overflowed;
}

} // namespace biplanc::sema
