//===- OutlineSequences.cpp - One copy of repeated instructions -----------===//
//
// AVR's calls and returns change no register and no flag, so a straight run of
// instructions can become a routine as it stands. One that ends in a call jumps
// there instead, and one that ends its function is jumped to. Neither of those
// takes more stack than before.
//
// Unless room is to be saved, this is done only on the way to a run-time error.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Shrink/Stream.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include <queue>

using namespace llvm;

namespace biplanc::avr {

/// Bounds the search. A longer repeat is taken in parts.
static constexpr unsigned MostInstructions = 48;

namespace {
struct Repeat {
  /// In the stream, ascending.
  SmallVector<unsigned, 4> Starts;
  unsigned Length;
};

class Outliner {
public:
  explicit Outliner(Program &P) : P(P), Stream(streamOf(P)) {}
  void run();

private:
  void findRepeats(ArrayRef<unsigned> Starts, unsigned Length);
  ArrayRef<StreamItem> itemsAt(unsigned Start, const Repeat &R) const {
    return ArrayRef(Stream).slice(Start, R.Length);
  }
  int64_t savingOf(Repeat &R) const;
  Function &addRoutine(ArrayRef<StreamItem> Model);
  void outline(const Repeat &R);

  Program &P;
  /// An instruction that has been outlined leaves a null.
  std::vector<StreamItem> Stream;
  std::vector<Repeat> Repeats;
  unsigned RoutineCount = 0;
  MapVector<Function *, SetVector<StringRef>> AddedCalls;
};
} // namespace

/// The sequences at \p Starts agree in their first \p Length instructions.
void Outliner::findRepeats(ArrayRef<unsigned> Starts, unsigned Length) {
  MapVector<unsigned, SmallVector<unsigned, 4>> ByNext;
  for (unsigned Start : Starts)
    if (const StreamItem &Next = Stream[Start + Length]; Next.MI)
      ByNext[Next.Symbol].push_back(Start);
  for (const auto &Longer : ByNext.values()) {
    if (Longer.size() < 2)
      continue;
    if (Repeat R = {Longer, Length + 1}; savingOf(R) > 0)
      Repeats.push_back(std::move(R));
    if (Length + 1 < MostInstructions)
      findRepeats(Longer, Length + 1);
  }
}

/// In bytes. Drops the places that can no longer be outlined.
int64_t Outliner::savingOf(Repeat &R) const {
  unsigned Free = 0;
  erase_if(R.Starts, [&](unsigned Start) {
    ArrayRef<StreamItem> Items = itemsAt(Start, R);
    if (Start < Free || !Items.back().MayEnd ||
        !all_of(Items, std::mem_fn(&StreamItem::MI)))
      return true;
    Free = Start + R.Length;
    return false;
  });
  if (R.Starts.size() < 2)
    return 0;

  ArrayRef<StreamItem> Model = itemsAt(R.Starts.front(), R);
  const MachineInstr &Last = *Model.back().MI;
  // Most calls will reach with one word.
  int64_t CallBytes = P.Wanted.KnowsLayout ? 2 : P.call().getSize();
  int64_t Bytes = 0;
  for (const StreamItem &Item : Model) {
    // A call would have put its return address on top.
    if (P.Set.op(*Item.MI) == Op::Pop && !Last.isTerminator())
      return 0;
    Bytes += Item.MI->isCall() || Item.MI->isBranch() ? CallBytes
                                                      : P.sizeOf(*Item.MI);
  }
  int64_t ReturnBytes = Last.isTerminator() || Last.isCall() ? 0 : 2;
  return int64_t(R.Starts.size()) * (Bytes - CallBytes) - Bytes - ReturnBytes;
}

Function &Outliner::addRoutine(ArrayRef<StreamItem> Model) {
  MachineFunction &MF = P.addFunction(OutlinedPrefix + Twine(RoutineCount++));
  MachineBasicBlock &Body = MF.front();
  for (const StreamItem &Item : Model) {
    MachineInstr &Copy = appendCopy(Body, *Item.MI);
    if (!Copy.isCall())
      continue;
    BuildMI(&Body, DebugLoc(), P.jump()).add(Copy.getOperand(0));
    Copy.eraseFromParent();
  }
  if (!Body.back().isTerminator())
    BuildMI(&Body, DebugLoc(), P.Ret);
  return MF.getFunction();
}

void Outliner::outline(const Repeat &R) {
  Function &Routine = addRoutine(itemsAt(R.Starts.front(), R));
  for (unsigned Start : R.Starts) {
    MachineInstr &Last = *itemsAt(Start, R).back().MI;
    BuildMI(*Last.getParent(), Last, Last.getDebugLoc(),
            Last.isTerminator() ? P.jump() : P.call())
        .addGlobalAddress(&Routine);
    // The call graph has a helper from the relocation, which has now moved.
    if (!Last.isReturn())
      AddedCalls[&Last.getMF()->getFunction()].insert(
          Last.isCall() || Last.isBranch() ? nameOfTarget(Last)
                                           : Routine.getName());
    for (StreamItem &Item : MutableArrayRef(Stream).slice(Start, R.Length))
      std::exchange(Item.MI, nullptr)->eraseFromParent();
  }
}

void Outliner::run() {
  SmallVector<unsigned> Starts;
  for (auto [Position, Item] : enumerate(Stream))
    if (Item.MayStart)
      Starts.push_back(Position);
  findRepeats(Starts, 0);

  // A saving only ever falls, so one that is still as it was is the best.
  std::priority_queue<std::pair<int64_t, size_t>> Queue;
  for (auto [Index, R] : enumerate(Repeats))
    Queue.emplace(savingOf(R), Index);
  while (!Queue.empty()) {
    auto [Expected, Index] = Queue.top();
    Queue.pop();
    int64_t Saving = savingOf(Repeats[Index]);
    if (Saving == Expected)
      outline(Repeats[Index]);
    else if (Saving > 0)
      Queue.emplace(Saving, Index);
  }
  for (auto &[Caller, Callees] : AddedCalls)
    Caller->addFnAttr(AddedCallsAttribute, join(Callees, ","));
}

void outlineSequences(Program &P) { Outliner(P).run(); }

} // namespace biplanc::avr
