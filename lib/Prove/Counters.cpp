//===- Counters.cpp - How deep a recursion can go -------------------------===//
//
// A counter is a parameter that moves the same way round every cycle of calls.
// No two calls of a function that are under way at once can then have the same
// value of it, so its range bounds their number.
//
//===----------------------------------------------------------------------===//

#include "Prove/Steps.h"
#include "Sema/Walk.h"

using namespace llvm;

namespace biplanc::prove {

using sema::FunctionSet;

FunctionSet reachedFrom(FunctionSet Functions) {
  for (size_t Next = 0; Next < Functions.size(); ++Next)
    Functions.set_union(Functions[Next]->Callees);
  return Functions;
}

/// What \p E adds to \p Counter, if that is all that it does.
static std::optional<int64_t> stepOf(const sema::Expr *E,
                                     const sema::Variable *Counter) {
  auto IsCounter = [&](const sema::Expr *Part) {
    const auto *Named = dyn_cast<sema::VariableRef>(Part);
    return Named && Named->Var == Counter;
  };
  if (IsCounter(E))
    return 0;
  const auto *Sum = dyn_cast<sema::Binary>(E);
  if (!Sum || !is_contained({BinaryOp::Add, BinaryOp::Subtract}, Sum->Op))
    return std::nullopt;
  bool IsSwapped = Sum->Op == BinaryOp::Add && IsCounter(Sum->Right);
  const auto *By = dyn_cast<sema::Constant>(IsSwapped ? Sum->Left : Sum->Right);
  // A small step cannot wrap round from a small range.
  if (!By || !isInt<14>(By->Value) || !(IsSwapped || IsCounter(Sum->Left)))
    return std::nullopt;
  return Sum->Op == BinaryOp::Add ? By->Value : -By->Value;
}

namespace {
/// Functions that can all call one another.
class Cycle {
public:
  Cycle(sema::Function *Member, const ParameterRanges &Ranges);

  /// Gives the counter of the member that the cycle was made from, or null.
  const sema::Variable *findCounter(const sema::Program &Program);

private:
  bool canCount(const sema::Variable *V) const;
  bool follow(const sema::Function *F, const sema::Variable *Counter);
  bool canStandStill() const;

  sema::Function *First;
  const ParameterRanges &Ranges;
  DenseMap<const sema::Function *, SmallVector<const sema::Call *>> CallsIn;

  int64_t Direction = 0;
  DenseMap<const sema::Function *, const sema::Variable *> Counters;
  /// The calls that pass their counter on as it is.
  SmallVector<std::pair<const sema::Function *, const sema::Function *>> Level;
};
} // namespace

Cycle::Cycle(sema::Function *Member, const ParameterRanges &Ranges)
    : First(Member), Ranges(Ranges) {
  for (sema::Function *F : reachedFrom(Member->Callees))
    if (F->IsRecursive && reachedFrom(F->Callees).contains(Member))
      CallsIn.try_emplace(F);
  for (auto &[F, Calls] : CallsIn)
    sema::forEachStmt(F->Body, [&](const sema::Stmt &S, bool) {
      sema::forEachExpr(S, [&](const sema::Expr &E) {
        if (const auto *Made = dyn_cast<sema::Call>(&E);
            Made && CallsIn.contains(Made->Callee))
          Calls.push_back(Made);
      });
    });
}

bool Cycle::canCount(const sema::Variable *V) const {
  auto Known = Ranges.find(V);
  return Known != Ranges.end() && isInt<15>(Known->second.Lowest) &&
         isInt<15>(Known->second.Highest) && !V->IsWritten && !V->StandsInFor;
}

bool Cycle::follow(const sema::Function *F, const sema::Variable *Counter) {
  if (auto [It, IsNew] = Counters.try_emplace(F, Counter); !IsNew)
    return It->second == Counter;
  return all_of(CallsIn.at(F), [&](const sema::Call *Made) {
    const sema::Variable *Chosen = Counters.lookup(Made->Callee);
    for (const sema::Argument &A : Made->Arguments) {
      std::optional<int64_t> Step = stepOf(A.Value, Counter);
      if (!Step || *Step * Direction < 0 || !canCount(A.Parameter) ||
          (Chosen && Chosen != A.Parameter))
        continue;
      if (*Step == 0)
        Level.emplace_back(F, Made->Callee);
      return follow(Made->Callee, A.Parameter);
    }
    return false;
  });
}

/// Strikes out the calls that lead to no other, until none is left.
bool Cycle::canStandStill() const {
  auto Left = Level;
  for (size_t Before = 0; std::exchange(Before, Left.size()) != Left.size();) {
    DenseSet<const sema::Function *> Callers(from_range,
                                             make_first_range(Left));
    erase_if(Left, [&](auto Made) { return !Callers.contains(Made.second); });
  }
  return !Left.empty();
}

const sema::Variable *Cycle::findCounter(const sema::Program &Program) {
  // Only a call by name shows what it passes.
  auto Members = make_first_range(CallsIn);
  bool HasValue = any_of(Program.Needed.FunctionValues,
                         [&](auto *F) { return CallsIn.contains(F); });
  if (any_of(Members, [&](const sema::Function *F) {
        return F->Link == Linkage::Extern ||
               (HasValue && !F->Needed.ValueCallSizes.empty());
      }))
    return nullptr;
  for (const sema::Variable *V : First->Parameters) {
    for (int64_t Way : {1, -1}) {
      Direction = Way;
      Counters.clear();
      Level.clear();
      if (canCount(V) && follow(First, V) && !canStandStill())
        return V;
    }
  }
  return nullptr;
}

std::optional<uint64_t> mostCallsAtOnce(sema::Function &F,
                                        const ParameterRanges &Ranges,
                                        const sema::Program &Program) {
  const sema::Variable *Counter = Cycle(&F, Ranges).findCounter(Program);
  if (!Counter)
    return std::nullopt;
  return Ranges.at(Counter).Highest - Ranges.at(Counter).Lowest + 1;
}

} // namespace biplanc::prove
