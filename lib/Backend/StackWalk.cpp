//===- StackWalk.cpp - The stack that machine code takes ------------------===//

#include "Backend/StackWalker.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/Support/Endian.h"

using namespace llvm;

namespace biplanc::backend {

/// A loop that pushes is given up on after this many visits to one address.
static constexpr unsigned MostVisits = 8;

uint16_t Walker::wordAt(uint64_t Address) {
  StringRef Bytes = Code.Bytes.substr(Address - Code.Start, 2);
  return Bytes.size() == 2 ? support::endian::read16le(Bytes.data()) : giveUp();
}

void Walker::call(const Position &At, uint64_t Target) {
  uint64_t &Most = Found.Calls[Target];
  Most = std::max<int64_t>(Most, At.Depth);
}

void Walker::branch(Position From, uint64_t Target) {
  From.Address = Target;
  From.Conditional = 0;
  if (IsFunction(Target))
    call(From, Target);
  else
    Work.push_back(From);
}

WalkedRoutine Walker::walk(uint64_t Entry) {
  struct Visits {
    int64_t Deepest = INT64_MIN;
    unsigned Count = 0;
  };
  DenseMap<uint64_t, Visits> Seen;
  for (Work = {{Entry}}; !Work.empty();) {
    Position At = Work.pop_back_val();
    Visits &Before = Seen[At.Address];
    if (At.Depth <= Before.Deepest)
      continue;
    Before.Deepest = At.Depth;
    if (++Before.Count > MostVisits ||
        At.Address - Code.Start >= Code.Bytes.size()) {
      giveUp();
      continue;
    }
    Position Skipped = At;
    At.Conditional -= At.Conditional != 0;
    if (Code.Arch == Architecture::AVR ? stepAVR(At) : stepThumb(At))
      Work.push_back(At);
    if (Skipped.Conditional--) {
      Skipped.Address = At.Address;
      Work.push_back(Skipped);
    }
    Found.Frame = std::max<int64_t>(Found.Frame, At.Depth);
  }
  return Found;
}

WalkedRoutine walkRoutine(const Flash &Code, uint64_t Entry,
                          function_ref<bool(uint64_t)> IsFunction) {
  return Walker(Code, IsFunction).walk(Entry);
}

} // namespace biplanc::backend
