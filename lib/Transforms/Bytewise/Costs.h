//===- Costs.h - What it costs to keep a byte in each place -----*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_BYTEWISE_COSTS_H
#define BIPLANC_TRANSFORMS_BYTEWISE_COSTS_H

#include "Transforms/Bytewise/Lifetimes.h"
#include "llvm/ADT/MapVector.h"

namespace biplanc::bytewise {

// A place is a register's number, or one of these.
inline constexpr unsigned InFrame = 32, Unplaced = 33;

/// Counts the moves, loads and stores that rewriting would add, by the weights
/// of their blocks.
class Costs {
public:
  Costs(Code &C, const Lifetimes &Lives);

  /// Of the operands and calls that one or two bytes meet, where they are now.
  float of(llvm::ArrayRef<unsigned> Virtuals) const;
  /// That of its uses, were each to cost 1.
  float weightOf(unsigned Virtual) const;
  bool isPointer(unsigned Virtual) const;

  /// By virtual byte.
  std::vector<unsigned> Places;
  /// What two bytes would gain by being the halves of a pair.
  llvm::MapVector<std::pair<unsigned, unsigned>, float> Affinities;

private:
  struct Use {
    const Step *By;
    const Operand *As;
    float Weight;
  };

  void addUse(const Use &New);
  void addCrossings(const Lifetimes &Lives);
  unsigned placeOf(Byte Part) const;
  /// Whether it is a constant that is loaded at each use.
  bool isUnhoisted(Byte Part) const;
  bool mayBePair(const std::array<Byte, 2> &Halves) const;
  unsigned ofCopy(const Operand &Copy) const;
  unsigned ofOperand(const Step &S, const Operand &O) const;

  Code &C;
  std::vector<llvm::SmallVector<Use, 2>> Uses;
  /// The weight of the calls that a byte outlives, by what they clobber. A step
  /// that needs Z counts too.
  std::vector<llvm::SmallMapVector<Units, float, 1>> Crossings;
};

} // namespace biplanc::bytewise

#endif
