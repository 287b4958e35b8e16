//===- StackWalker.h - Following one routine's paths ------------*- C++ -*-===//

#ifndef BIPLANC_BACKEND_STACKWALKER_H
#define BIPLANC_BACKEND_STACKWALKER_H

#include "Backend/StackWalk.h"

namespace biplanc::backend {

struct Position {
  uint64_t Address;
  int64_t Depth = 0;
  /// On AVR, the depth that Y points at, and the last constant put in X.
  std::optional<int64_t> FramePointer = {};
  uint16_t X = 0;
  /// On Cortex-M, how many more instructions an IT block makes conditional.
  unsigned Conditional = 0;
};

class Walker {
public:
  Walker(const Flash &Code, llvm::function_ref<bool(uint64_t)> IsFunction)
      : Code(Code), IsFunction(IsFunction) {}
  WalkedRoutine walk(uint64_t Entry);

private:
  uint16_t wordAt(uint64_t Address);
  void call(const Position &At, uint64_t Target);
  void branch(Position From, uint64_t Target);
  bool giveUp() { return Found.IsComplete = false; }

  // A step moves past one instruction, and tells whether the next follows it.

  // StackWalkAVR.cpp
  bool stepAVR(Position &At);
  bool isIn(llvm::StringRef Routine, uint64_t Address) const;
  bool jumpOnAVR(Position &At, uint64_t Target);
  void trackFrameOnAVR(Position &At, uint16_t Word);

  // StackWalkThumb.cpp
  bool stepThumb(Position &At);
  bool followThumbSwitch(const Position &At, unsigned Register);
  bool stepWideThumb(Position &At, uint16_t First, uint16_t Second);

  const Flash &Code;
  llvm::function_ref<bool(uint64_t)> IsFunction;
  llvm::SmallVector<Position> Work;
  WalkedRoutine Found;
};

} // namespace biplanc::backend

#endif
