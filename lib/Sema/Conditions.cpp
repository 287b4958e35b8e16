//===- Conditions.cpp - Conditions that do not work as C's do -------------===//

#include "Sema/Analyses.h"
#include "Sema/Fold.h"
#include "Sema/Grouping.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace llvm;

namespace biplanc::sema {

namespace {
/// `Side Op Other`, which the left of a `&&` or `||` is meant to ensure.
struct Test {
  const Expr *Side;
  BinaryOp Op;
  /// Null for 0.
  const Expr *Other;

  /// Whether \p Value passes, if Other is a constant.
  std::optional<bool> passes(int64_t Value) const {
    const auto *Known = dyn_cast_if_present<Constant>(Other);
    if (Other && !Known)
      return std::nullopt;
    return fold(Op, Value, Known ? Known->Value : 0, /*Bits=*/64) == 1;
  }
};

class GuardChecker {
public:
  explicit GuardChecker(Diagnostics &Diags) : Diags(Diags) {}
  void check(const Stmt &S);

private:
  void addTests(const Expr *Condition, bool Holds);
  void check(const Binary &E);
  const For *loopCounting(const Expr *E) const;
  bool guardsIndex(const Test &T, const Expr *Index, uint64_t Count) const;
  bool guardsDivisor(const Test &T, const Expr *Divisor) const;
  StringRef whatIsGuarded(const Test &T, const Expr &E) const;

  Diagnostics &Diags;
  DenseMap<const Variable *, const For *> Loops;
  SmallVector<Test> Tests;
};
} // namespace

/// A longer condition is judged by its last tests, to keep the time linear.
static constexpr unsigned MostTests = 16;

static bool isComparison(BinaryOp Op) {
  return isOrdering(Op) || Op == BinaryOp::Equal || Op == BinaryOp::NotEqual;
}

static BinaryOp opposite(BinaryOp Op) {
  switch (Op) {
  case BinaryOp::Less:
    return BinaryOp::GreaterEqual;
  case BinaryOp::LessEqual:
    return BinaryOp::Greater;
  case BinaryOp::Greater:
    return BinaryOp::LessEqual;
  case BinaryOp::GreaterEqual:
    return BinaryOp::Less;
  default:
    return Op == BinaryOp::Equal ? BinaryOp::NotEqual : BinaryOp::Equal;
  }
}

/// The operator that means the same with its operands exchanged.
static BinaryOp mirrored(BinaryOp Op) {
  switch (Op) {
  case BinaryOp::Less:
    return BinaryOp::Greater;
  case BinaryOp::LessEqual:
    return BinaryOp::GreaterEqual;
  case BinaryOp::Greater:
    return BinaryOp::Less;
  case BinaryOp::GreaterEqual:
    return BinaryOp::LessEqual;
  default:
    return Op;
  }
}

/// Whether \p Wanted holds of a variable that \p E grows or shrinks with.
static bool anyTerm(const Expr *E, function_ref<bool(const Variable *)> Wanted,
                    unsigned Depth = 4) {
  if (const auto *Sum = dyn_cast<Binary>(E)) {
    bool IsLinear = Sum->Op == BinaryOp::Add || Sum->Op == BinaryOp::Subtract ||
                    (Sum->Op == BinaryOp::Multiply &&
                     (isa<Constant>(Sum->Left) || isa<Constant>(Sum->Right)));
    return Depth && IsLinear &&
           (anyTerm(Sum->Left, Wanted, Depth - 1) ||
            anyTerm(Sum->Right, Wanted, Depth - 1));
  }
  if (const auto *Stepped = dyn_cast<Step>(E))
    E = Stepped->Place;
  if (const auto *S = dyn_cast<System>(E); S && S->Which == Form::Size)
    E = S->Operands.front();
  const Variable *V = variableBehind(E);
  return V && Wanted(V);
}

static bool shareTerm(const Expr *A, const Expr *B) {
  return anyTerm(A, [&](const Variable *OfA) {
    return anyTerm(B, [&](const Variable *OfB) { return OfA == OfB; });
  });
}

/// Takes \p E apart into what is no sum and a constant, if it is that.
static std::optional<std::pair<const Expr *, int64_t>> asOffset(const Expr *E) {
  const auto *Sum = dyn_cast<Binary>(E);
  if (!Sum)
    return {{E, 0}};
  const auto *By = dyn_cast<Constant>(Sum->Right);
  if (!By || !isInt<32>(By->Value) || isa<Binary>(Sum->Left) ||
      (Sum->Op != BinaryOp::Add && Sum->Op != BinaryOp::Subtract))
    return std::nullopt;
  return {{Sum->Left, Sum->Op == BinaryOp::Add ? By->Value : -By->Value}};
}

void GuardChecker::addTests(const Expr *Condition, bool Holds) {
  const auto *Pair = dyn_cast<Binary>(Condition);
  const auto *Negation = dyn_cast<Unary>(Condition);
  if (Tests.size() >= MostTests)
    return;
  if (Negation && Negation->Op == UnaryOp::Not) {
    addTests(Negation->Operand, !Holds);
  } else if (Pair && isComparison(Pair->Op)) {
    BinaryOp Op = Holds ? Pair->Op : opposite(Pair->Op);
    Tests.push_back({Pair->Left, Op, Pair->Right});
    Tests.push_back({Pair->Right, mirrored(Op), Pair->Left});
  } else if (Pair && Pair->Op == (Holds ? BinaryOp::And : BinaryOp::Or)) {
    addTests(Pair->Right, Holds);
    addTests(Pair->Left, Holds);
  } else {
    Tests.push_back(
        {Condition, Holds ? BinaryOp::NotEqual : BinaryOp::Equal, nullptr});
  }
}

const For *GuardChecker::loopCounting(const Expr *E) const {
  const auto *Named = dyn_cast<VariableRef>(E);
  return Named && !Named->Var->IsWritten ? Loops.lookup(Named->Var) : nullptr;
}

/// \p Count is 0 where it is not known.
bool GuardChecker::guardsIndex(const Test &T, const Expr *Index,
                               uint64_t Count) const {
  if (T.Op == BinaryOp::Equal || !shareTerm(T.Side, Index))
    return false;
  auto Tested = asOffset(T.Side), Used = asOffset(Index);
  if (!Tested || !Used)
    return true;
  // A counter has its loop for a guard, unless that plainly goes too far.
  if (const For *Loop = loopCounting(Used->first)) {
    const auto *Start = dyn_cast<Constant>(Loop->Start);
    const auto *Limit = dyn_cast<Constant>(Loop->Limit);
    bool StartsBelow = Start && Start->Value < -Used->second;
    bool EndsBeyond =
        Limit && Count
            ? Limit->Value > int64_t(Count) - Used->second - Loop->IncludesLimit
            : Used->second > 0;
    if (!StartsBelow && !EndsBeyond)
      return false;
  }
  auto Admits = [&](int64_t Position) {
    return T.passes(Position - Used->second + Tested->second);
  };
  if (T.Op == BinaryOp::Less || T.Op == BinaryOp::LessEqual)
    return true;
  if (T.Op == BinaryOp::NotEqual)
    return Admits(-1) == false || (Count && Admits(Count) == false);
  return Admits(0).value_or(Used->second < 0);
}

bool GuardChecker::guardsDivisor(const Test &T, const Expr *Divisor) const {
  if (T.Op == BinaryOp::Equal || !shareTerm(T.Side, Divisor))
    return false;
  if (const For *Loop = loopCounting(Divisor))
    if (const auto *Start = dyn_cast<Constant>(Loop->Start);
        Start && Start->Value > 0)
      return false;
  auto Tested = asOffset(T.Side), Used = asOffset(Divisor);
  return !Tested || !Used || T.passes(Tested->second - Used->second) == false;
}

StringRef GuardChecker::whatIsGuarded(const Test &T, const Expr &E) const {
  bool IsIndex =
      TypeSwitch<const Expr *, bool>(&E)
          .Case([&](const Element *Read) {
            return guardsIndex(T, Read->Index, Read->Array->Count);
          })
          .Case<StringByte, NumberEntry, StringEntry>(
              [&](const auto *Read) { return guardsIndex(T, Read->Index, 0); })
          .Default(false);
  if (IsIndex)
    return "index";
  const auto *Pair = dyn_cast<Binary>(&E);
  bool IsDivision =
      Pair && (Pair->Op == BinaryOp::Divide || Pair->Op == BinaryOp::Remainder);
  return IsDivision && guardsDivisor(T, Pair->Right) ? "division" : "";
}

static bool isZeroOrOne(const Expr *E) {
  if (const auto *Pair = dyn_cast<Binary>(E))
    return infoOf(Pair->Op).Level <= OperatorLevel::Relation;
  return isa<TextEqual>(E) ||
         (isa<Unary>(E) && cast<Unary>(E)->Op == UnaryOp::Not);
}

void GuardChecker::check(const Binary &E) {
  bool IsAnd = E.Op == BinaryOp::And;
  Tests.clear();
  addTests(E.Left, /*Holds=*/IsAnd);
  StringRef Guarded;
  forEachExpr(E.Right, [&](const Expr &Inner) {
    for (const Test &T : Tests)
      if (Guarded.empty())
        Guarded = whatIsGuarded(T, Inner);
  });
  if (!Guarded.empty())
    Diags.report(E.Loc, Diag::GuardDoesNotGuard, IsAnd ? "&&" : "||", Guarded,
                 IsAnd ? "and" : "or",
                 isZeroOrOne(E.Left) && isZeroOrOne(E.Right) ? ""
                                                             : NegativeSides);
}

void GuardChecker::check(const Stmt &S) {
  if (const auto *Loop = dyn_cast<For>(&S))
    Loops[Loop->Counter] = Loop;
  forEachExpr(S, [&](const Expr &E) {
    if (const auto *Pair = dyn_cast<Binary>(&E);
        Pair && (Pair->Op == BinaryOp::And || Pair->Op == BinaryOp::Or))
      check(*Pair);
  });
}

/// Visits each number in \p S that counts as true only above 0.
static void forEachCondition(const Stmt &S,
                             function_ref<void(const Expr *)> Visit) {
  if (const auto *Choice = dyn_cast<If>(&S))
    for (const Arm &A : Choice->Arms)
      Visit(A.Condition);
  if (const auto *Loop = dyn_cast<While>(&S))
    Visit(Loop->Condition);
  forEachExpr(S, [&](const Expr &E) {
    if (const auto *Not = dyn_cast<Unary>(&E); Not && Not->Op == UnaryOp::Not)
      Visit(Not->Operand);
    if (const auto *Used = dyn_cast<System>(&E);
        Used && Used->Which == Form::Assert)
      Visit(Used->Operands.front());
    if (const auto *Pair = dyn_cast<Binary>(&E);
        Pair && isShortCircuit(Pair->Op)) {
      Visit(Pair->Left);
      Visit(Pair->Right);
    }
  });
}

void warnAboutConditions(const Program &Checked, const Options &Opts,
                         Diagnostics &Diags) {
  int64_t TopBit = minIntN(Opts.IntBits);
  auto IsTopBit = [&](const Expr *E) {
    const auto *Known = dyn_cast<Constant>(E);
    return Known && Known->Value == TopBit;
  };
  auto CheckMask = [&](const Test &T) {
    const auto *Masked = dyn_cast<Binary>(T.Side);
    if (Masked && Masked->Op == BinaryOp::BitAnd &&
        (IsTopBit(Masked->Left) || IsTopBit(Masked->Right)) &&
        T.passes(0) == false && T.passes(TopBit) == false)
      Diags.report(Masked->Loc, Diag::TopBitAsCondition);
  };
  GuardChecker Guards(Diags);
  forEachOwnStmt(Checked, [&](const Stmt &S) {
    if (Diags.hasTooManyWarnings())
      return;
    Guards.check(S);
    forEachCondition(S, [&](const Expr *Condition) {
      CheckMask({Condition, BinaryOp::Greater, nullptr});
    });
    forEachExpr(S, [&](const Expr &E) {
      if (const auto *Pair = dyn_cast<Binary>(&E);
          Pair && isComparison(Pair->Op))
        CheckMask({Pair->Left, Pair->Op, Pair->Right});
    });
  });
}

} // namespace biplanc::sema
