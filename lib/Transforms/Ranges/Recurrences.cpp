//===- Recurrences.cpp - Bounding a variable by its loop's turns ----------===//
//
// No test bounds a count or a sum, so intervals alone find that it grows
// without end. But if a turn adds at most D to it, and some other variable
// shows that there are at most N turns, it ends within N * D of where it began.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Ranges/FunctionRanges.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace biplanc {

namespace {
/// A value that is either in Fresh, or the loop's variable plus one of Added.
struct Recurrence {
  ConstantRange Fresh;
  ConstantRange Added;

  Recurrence operator|(const Recurrence &Other) const {
    return {Fresh.unionWith(Other.Fresh), Added.unionWith(Other.Added)};
  }
  Recurrence operator+(const ConstantRange &Step) const {
    return {Fresh.add(Step), Added.add(Step)};
  }
};
} // namespace

static constexpr uint64_t Unbounded = UINT64_MAX;
/// Ends the search of a large loop.
static constexpr unsigned StepsOfSearch = 256, StepsForCounter = 8;

class FunctionRanges::RecurrenceFinder {
public:
  /// Without \p FollowsSums a sum counts as fresh, which is the better bound
  /// where a test guards it.
  RecurrenceFinder(FunctionRanges &Ranges, bool FollowsSums,
                   unsigned Steps = StepsOfSearch)
      : Ranges(Ranges), FollowsSums(FollowsSums), StepsLeft(Steps) {}

  /// The variable's values at the start of each turn, in terms of \p Outer.
  Recurrence acrossLoop(const PHINode &Variable, const PHINode *Outer);

private:
  /// What one turn makes of the variable.
  Recurrence oneTurn(const PHINode &Variable);
  Recurrence trace(const Use &U, const PHINode *Variable);
  std::optional<Recurrence> traceThrough(const Instruction &I,
                                         const PHINode *Variable);
  uint64_t mostTurns(const Loop &L);
  uint64_t turnsAllowedBy(const PHINode &Variable, const Loop &L);

  const Loop *loopHeadedBy(const PHINode &Phi) const {
    const BasicBlock *Block = Phi.getParent();
    return Ranges.Loops.isLoopHeader(Block) ? Ranges.Loops.getLoopFor(Block)
                                            : nullptr;
  }

  FunctionRanges &Ranges;
  bool FollowsSums;
  unsigned StepsLeft;
  DenseMap<std::pair<const Value *, const Value *>, std::optional<Recurrence>>
      Traces;
};

Recurrence FunctionRanges::RecurrenceFinder::trace(const Use &U,
                                                   const PHINode *Variable) {
  unsigned Width = U->getType()->getIntegerBitWidth();
  ConstantRange Empty = ConstantRange::getEmpty(Width);
  if (U.get() == Variable)
    return {Empty, APInt::getZero(Width)};

  const auto *I = dyn_cast<Instruction>(U.get());
  if (I && Variable && loopHeadedBy(*Variable)->contains(I)) {
    // A cycle finds the entry still empty, and takes the value for fresh.
    if (Traces.try_emplace({I, Variable}).second && StepsLeft) {
      --StepsLeft;
      std::optional<Recurrence> Found = traceThrough(*I, Variable);
      Traces[{I, Variable}] = std::move(Found);
    }
    const std::optional<Recurrence> &Traced = Traces[{I, Variable}];
    if (Traced && !Traced->Added.isEmptySet())
      return *Traced;
  }
  return {Ranges.rangeAt(U), Empty};
}

std::optional<Recurrence>
FunctionRanges::RecurrenceFinder::traceThrough(const Instruction &I,
                                               const PHINode *Variable) {
  auto Traced = [&](unsigned N) { return trace(I.getOperandUse(N), Variable); };
  auto Range = [&](unsigned N) { return Ranges.rangeAt(I.getOperandUse(N)); };
  if (isa<SelectInst>(I))
    return Traced(1) | Traced(2);
  if (FollowsSums && match(&I, m_AddLike(m_Value(), m_Value()))) {
    Recurrence First = Traced(0);
    return First.Added.isEmptySet() ? Traced(1) + Range(0) : First + Range(1);
  }
  if (FollowsSums && I.getOpcode() == Instruction::Sub)
    return Traced(0) +
           ConstantRange(APInt::getZero(Range(1).getBitWidth())).sub(Range(1));

  const auto *Phi = dyn_cast<PHINode>(&I);
  if (!Phi || Phi->getParent() == Variable->getParent())
    return std::nullopt;
  if (loopHeadedBy(*Phi))
    return acrossLoop(*Phi, Variable);
  std::optional<Recurrence> Joined;
  for (const Use *U : Ranges.incomingOf(*Phi))
    Joined = Joined ? *Joined | trace(*U, Variable) : trace(*U, Variable);
  return Joined;
}

Recurrence FunctionRanges::RecurrenceFinder::oneTurn(const PHINode &Variable) {
  auto Empty =
      ConstantRange::getEmpty(Variable.getType()->getIntegerBitWidth());
  Recurrence Turn = {Empty, Empty};
  for (const Use *U : Ranges.incomingOf(Variable))
    if (Ranges.goesBack(Variable, *U))
      Turn = Turn | trace(*U, &Variable);
  return Turn;
}

Recurrence FunctionRanges::RecurrenceFinder::acrossLoop(const PHINode &Variable,
                                                        const PHINode *Outer) {
  const Loop &L = *loopHeadedBy(Variable);
  Recurrence Turn = oneTurn(Variable);
  Recurrence First = {Turn.Fresh,
                      ConstantRange::getEmpty(Turn.Fresh.getBitWidth())};
  for (const Use *U : Ranges.incomingOf(Variable))
    if (!Ranges.goesBack(Variable, *U))
      First = First | trace(*U, Outer);
  bool Moves = Turn.Added.getActiveBits() != 0;
  if (First.Fresh.isFullSet())
    return First;
  return First + sumsOf(Turn.Added, Moves ? mostTurns(L) : 0);
}

/// How often the loop can go back to its start, as far as one variable shows.
uint64_t
FunctionRanges::RecurrenceFinder::turnsAllowedBy(const PHINode &Variable,
                                                 const Loop &L) {
  // A positive number that is at least halved runs out of bits.
  const BasicBlock *Latch = L.getLoopLatch();
  if (int Position = Latch ? Variable.getBasicBlockIndex(Latch) : -1;
      Position >= 0) {
    const Use &Next = Variable.getOperandUse(Position);
    const APInt *By = nullptr;
    auto Is = m_Specific(&Variable);
    ConstantRange Before = Ranges.rangeAt(&Variable, Next, 0);
    ConstantRange After = Ranges.rangeAt(Next);
    APInt Zero = APInt::getZero(Before.getBitWidth());
    if (((match(Next.get(), m_Shr(Is, m_APInt(By))) && By->sgt(0)) ||
         (match(Next.get(), m_IDiv(Is, m_APInt(By))) && By->sgt(1))) &&
        (!Before.contains(Zero) || !After.contains(Zero)) &&
        (Before.isAllNonNegative() ||
         !match(Next.get(), m_AShr(Is, m_Value()))))
      return Before.getBitWidth();
  }

  // One that moves always the same way, without wrapping, runs out of range.
  ConstantRange Range = Ranges.rangeOf(&Variable);
  if (Range.isEmptySet() || Range.isFullSet())
    return Unbounded;
  Recurrence Turn =
      RecurrenceFinder(Ranges, true, StepsForCounter).oneTurn(Variable);
  if (!Turn.Fresh.isEmptySet() || Turn.Added.isEmptySet() ||
      !(Turn.Added.isAllPositive() || Turn.Added.isAllNegative()) ||
      Range.signedAddMayOverflow(Turn.Added) !=
          ConstantRange::OverflowResult::NeverOverflows)
    return Unbounded;
  APInt Distance = Range.getSignedMax() - Range.getSignedMin();
  return Distance.udiv(Turn.Added.abs().getUnsignedMin()).getZExtValue();
}

uint64_t FunctionRanges::RecurrenceFinder::mostTurns(const Loop &L) {
  static constexpr unsigned MostVariablesTried = 64;
  uint64_t Turns = Unbounded;
  unsigned Tried = 0;
  auto [Known, IsNew] = Ranges.TurnsOf.try_emplace(&L, Unbounded);
  if (!IsNew)
    return Known->second;
  for (const PHINode &Variable : L.getHeader()->phis())
    if (isTracked(Variable.getType()) && Tried++ < MostVariablesTried)
      Turns = std::min(Turns, turnsAllowedBy(Variable, L));
  return Ranges.TurnsOf[&L] = Turns;
}

bool FunctionRanges::boundByTurns(Node &N) {
  const auto *Phi = dyn_cast<PHINode>(N.Subject);
  if (!Phi || !Loops.isLoopHeader(Phi->getParent()) ||
      (!N.State.hasJumped() && !N.State.Range.isSizeLargerThan(UINT8_MAX)))
    return false;
  ConstantRange Old = N.State.Range;
  for (bool FollowsSums : {false, true})
    if (ConstantRange New =
            N.State.Range.intersectWith(RecurrenceFinder(*this, FollowsSums)
                                            .acrossLoop(*Phi, nullptr)
                                            .Fresh);
        N.State.Range.contains(New))
      N.State.Range = New;
  return N.State.Range != Old;
}

} // namespace biplanc
