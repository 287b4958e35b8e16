//===- StackBound.cpp - The most stack that an image can take -------------===//
//
// Adds up the frames along the call graph, callees first. Handlers never
// interrupt one another, so the deepest goes on top of the deepest of the rest.
// Only those of a console in software can go on top of that.
//
//===----------------------------------------------------------------------===//

#include "Backend/MachineCallGraph.h"
#include "llvm/ADT/SCCIterator.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

template <> struct llvm::GraphTraits<biplanc::backend::Routine *> {
  using NodeRef = biplanc::backend::Routine *;
  using ChildIteratorType = decltype(NodeRef()->Callees.keys().begin());
  // NOLINTBEGIN(readability-identifier-naming): GraphTraits sets the names.
  static NodeRef getEntryNode(NodeRef R) { return R; }
  static ChildIteratorType child_begin(NodeRef R) {
    return R->Callees.keys().begin();
  }
  static ChildIteratorType child_end(NodeRef R) {
    return R->Callees.keys().end();
  }
  // NOLINTEND(readability-identifier-naming)
};

namespace biplanc::backend {

namespace {
class Adder {
public:
  explicit Adder(const Job &J) : J(J) {}
  StackBound add(std::deque<Routine> &Routines);

private:
  struct Total {
    uint64_t Bytes = 0;
    /// The callee on the deepest path.
    Routine *Next = nullptr;
  };

  void addPlain(Routine &R);
  void addCycle(ArrayRef<Routine *> Group);
  void doubt(const Routine &R, StringRef Reason);
  std::string describeChain(const Routine *R, uint64_t Pushed) const;

  const Job &J;
  DenseMap<const Routine *, Total> Totals;
  StackBound Bound;
};
} // namespace

void Adder::doubt(const Routine &R, StringRef Reason) {
  if (Bound.Doubt.empty() && !Reason.empty())
    Bound.Doubt = "'" + displayName(R.Symbol) + "' " + Reason.str();
}

void Adder::addPlain(Routine &R) {
  Total Deepest = {R.Frame};
  for (auto [Callee, Between] : R.Callees)
    if (uint64_t Bytes = Between + Totals.lookup(Callee).Bytes;
        Bytes > Deepest.Bytes)
      Deepest = {Bytes, Callee};
  Totals[&R] = Deepest;
}

/// Strikes out routines that cannot go round without a check, until none is
/// left. Gives one that can, if there is one.
static const Routine *findUncheckedCycle(ArrayRef<Routine *> Group) {
  SetVector<const Routine *> Left(from_range, Group);
  auto IsSafe = [&](const Routine *R) {
    return R->ChecksStack ||
           none_of(R->Callees.keys(), [&](const Routine *Callee) {
             return Left.contains(Callee);
           });
  };
  while (Left.remove_if(IsSafe))
    ;
  return Left.empty() ? nullptr : Left.front();
}

/// A path through routines that call each other may visit all that make no
/// check, but ends at the first check that fails.
void Adder::addCycle(ArrayRef<Routine *> Group) {
  uint64_t AllUnchecked = 0, LargestChecked = 0;
  Total Below;
  for (const Routine *R : Group) {
    uint64_t Own = R->Frame;
    for (auto [Callee, Between] : R->Callees) {
      Own = std::max(Own, Between);
      if (uint64_t Bytes = Totals.lookup(Callee).Bytes; Bytes > Below.Bytes)
        Below = {Bytes, Callee};
    }
    Bound.RecursiveFrames += Own;
    if (R->ChecksStack)
      LargestChecked = std::max(LargestChecked, Own);
    else
      AllUnchecked += Own;
  }
  Below.Bytes += AllUnchecked + LargestChecked;
  for (const Routine *R : Group)
    Totals[R] = Below;
  if (const Routine *Unchecked = findUncheckedCycle(Group))
    doubt(*Unchecked, "calls itself with no check");
  Bound.HasRecursion = true;
  // Except on AVR, a check may come before its function's frame is made.
  bool MayCheckEarly = J.Target.Arch != Architecture::AVR;
  Bound.Reserve = std::max(Bound.Reserve,
                           Below.Bytes + (MayCheckEarly ? LargestChecked : 0));
}

/// \p Pushed is what the chip adds to the first routine's share.
std::string Adder::describeChain(const Routine *R, uint64_t Pushed) const {
  std::string Chain;
  raw_string_ostream OS(Chain);
  uint64_t Share = Pushed;
  for (ListSeparator Arrow(" > "); R; R = Totals.lookup(R).Next) {
    auto [Bytes, Next] = Totals.lookup(R);
    Share += Bytes - Totals.lookup(Next).Bytes;
    // Several routines can stand for one function of the source.
    std::string Name = displayName(R->Symbol);
    if (Share && !(Next && displayName(Next->Symbol) == Name))
      OS << Arrow << Name << " (" << std::exchange(Share, 0) << ')';
  }
  return Chain;
}

/// What the chip pushes for an interrupt. A Cortex-M can always fault, and the
/// host's functions may use the bytes below the pointer.
static uint64_t interruptBytes(const Board &Target, bool HasHandler) {
  if (Target.Arch == Architecture::AVR)
    return HasHandler ? 3 : 0;
  return Target.isHost() ? 128 : 36;
}

/// The ATtiny85 receives during the program's handlers, by these two.
static bool isOfSoftwareConsole(const Routine &R, const Job &J) {
  return J.Target.Chip == "attiny85" && J.Program.Needed.usesInput() &&
         (J.Program.Devices.hasHandlers() || J.Program.Devices.SoftwarePorts) &&
         is_contained({"handler.2", "handler.10"}, R.Symbol);
}

StackBound Adder::add(std::deque<Routine> &Routines) {
  Routine Root;
  for (Routine &R : Routines)
    Root.Callees[&R] = 0;
  for (auto Group = scc_begin(&Root); !Group.isAtEnd(); ++Group) {
    if (Group.hasCycle())
      addCycle(*Group);
    else
      addPlain(*Group->front());
  }

  // Of the main program, of the handlers, and of those that interrupt them.
  std::array<const Routine *, 3> Deepest = {};
  for (const Routine &R : Routines) {
    doubt(R, R.Doubt);
    uint64_t Bytes = Bound.OfFunction[R.Symbol] = Totals[&R].Bytes;
    if (const Routine *&Best = Deepest[R.IsHandler + isOfSoftwareConsole(R, J)];
        !Best || Bytes > Totals[Best].Bytes)
      Best = &R;
  }
  auto [Main, Handler, Console] = Deepest;
  uint64_t Pushed = interruptBytes(J.Target, Handler);
  uint64_t OnTop = Pushed + Totals.lookup(Handler).Bytes +
                   (Console ? Pushed + Totals[Console].Bytes : 0);
  Bound.Deepest = Totals.lookup(Main).Bytes + OnTop;
  Bound.DeepestChain = describeChain(Main, Handler ? 0 : Pushed);
  for (const Routine *R : {Handler, Console})
    if (R)
      Bound.DeepestChain += (Bound.DeepestChain.empty() ? "" : "; on top, ") +
                            describeChain(R, Pushed);
  // C or a library may close a cycle that the graph does not show.
  if (!Bound.Doubt.empty())
    Bound.Reserve = std::max(Bound.Reserve, Bound.Deepest);
  Bound.Reserve += OnTop;
  return std::move(Bound);
}

Expected<StackBound> boundStack(const MachineCode &Code, StringRef Linked,
                                const Job &J) {
  Expected<std::deque<Routine>> Routines = findRoutines(Code, Linked, J.Target);
  if (!Routines)
    return Routines.takeError();
  return Adder(J).add(*Routines);
}

} // namespace biplanc::backend
