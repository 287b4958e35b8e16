//===- Mover.h - Moving bytes between registers and slots -------*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_BYTEWISE_MOVER_H
#define BIPLANC_TRANSFORMS_BYTEWISE_MOVER_H

#include "Transforms/Bytewise/Code.h"

namespace biplanc::bytewise {

struct Move {
  Byte To, From;
};

/// By register, the slot or constant of which it has a copy, if any.
using Mirrors = std::array<Byte, avr::RegisterCount>;

/// Writes the final steps of a function. None that it adds changes a flag.
class Mover {
public:
  /// The slots from \p C.Slots on are its own.
  explicit Mover(Code &C) : C(C), FirstSpare(C.Slots) {}

  void start(Block &Next, const Mirrors &Known) {
    Current = &Next;
    Held = Known;
  }
  void append(Step New);
  /// Makes all the moves as if at once, and keeps what is in \p Kept too.
  void move(llvm::SmallVectorImpl<Move> &Moves, Units Kept);

  /// Whether \p Register has \p Value in it now.
  bool holds(unsigned Register, Byte Value) const {
    return Held[Register] == Value || Value == Byte::reg(Register) ||
           (Value.is(0) && Register == avr::ZeroRegister);
  }
  /// Of taking a register that has no value in it that is wanted.
  unsigned priceOf(unsigned Register) const;
  std::optional<unsigned> cheapestOf(Units Free) const;
  Byte spareSlot(unsigned Number);

  Mirrors Held = {};
  llvm::DebugLoc Place;

private:
  void append(Op Which, llvm::ArrayRef<Operand> Operands);
  void moveOne(Move One, Units Free);
  bool movePair(llvm::SmallVectorImpl<Move> &Moves, Move Half);
  void moveVariables(llvm::SmallVectorImpl<Move> &Moves, Units Kept);

  Code &C;
  unsigned FirstSpare;
  Block *Current = nullptr;
};

} // namespace biplanc::bytewise

#endif
