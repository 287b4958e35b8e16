//===- Spell.cpp - A checked expression, as text again --------------------===//

#include "Prove/Steps.h"
#include "Sema/Walk.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace llvm;

namespace biplanc::prove {

static std::string spellList(sema::ExprList Items, StringRef Between = ", ") {
  return join(map_range(Items, spell), Between);
}

/// Whether an operator after \p E would be taken as a part of it.
static bool isOpenEnded(const sema::Expr *E) {
  if (const auto *Form = dyn_cast<sema::System>(E))
    return !Form->Operands.empty() && infoOf(Form->Which).Operands != "v";
  const auto *Prefixed = dyn_cast<sema::Unary>(E);
  return isa<sema::Binary, sema::TextEqual>(E) ||
         (Prefixed && Prefixed->Op == UnaryOp::Not);
}

/// Both BIPLAN and C have to agree, or else biplanc would warn.
static bool bindsFirst(BinaryOp Inner, BinaryOp Outer, bool IsLeft) {
  const OperatorInfo &In = infoOf(Inner), &Out = infoOf(Outer);
  return IsLeft ? In.Level >= Out.Level && In.CPrecedence >= Out.CPrecedence
                : In.Level > Out.Level && In.CPrecedence > Out.CPrecedence;
}

std::string spellBeside(BinaryOp Op, const sema::Expr *E, bool IsLeft) {
  const auto *Inner = dyn_cast<sema::Binary>(E);
  bool IsBare = Inner ? bindsFirst(Inner->Op, Op, IsLeft) : !isOpenEnded(E);
  return IsBare ? spell(E) : "(" + spell(E) + ")";
}

static std::string spellUnary(const sema::Unary *E) {
  StringRef Sign = E->Op == UnaryOp::Negate       ? "-"
                   : E->Op == UnaryOp::Complement ? "~"
                                                  : "not ";
  std::string Operand = spell(E->Operand);
  bool IsBare = !isOpenEnded(E->Operand) && !Operand.starts_with('-');
  return Sign.str() + (IsBare ? Operand : "(" + Operand + ")");
}

static std::string spellStep(const sema::Step *E) {
  auto Signs = [](int64_t By) {
    return std::string(2 * std::abs(By), By > 0 ? '+' : '-');
  };
  return Signs(E->Before) + spell(E->Place) + Signs(E->After);
}

static std::string spellLiteral(const sema::Literal *E) {
  std::string Text = "\"";
  for (char C : E->Text) {
    size_t Escape = StringRef("\n\r\t\"\\").find(C);
    if (Escape == StringRef::npos)
      Text += C;
    else
      Text += {'\\', "nrt\"\\"[Escape]};
  }
  return Text + '"';
}

static std::string spellCall(const sema::Call *E) {
  SmallVector<const sema::Expr *> Written;
  for (const sema::Argument &A : E->Arguments)
    if (A.IsWritten)
      Written.push_back(A.Value);
  return formatv("{0}({1})", E->Callee->Name, spellList(Written));
}

static std::string spellForm(const sema::System *E) {
  StringRef Words = infoOf(E->Which).Spelling;
  if (E->Operands.empty())
    return Words.str();
  return formatv(E->Which == Form::Random ? "{0}({1})" : "{0} {1}", Words,
                 spellList(E->Operands));
}

static std::string spellEntry(const Twine &Table, const sema::Expr *Index) {
  return (Table + "[" + spell(Index) + "]").str();
}

std::string spell(const sema::Expr *E) {
  using namespace sema;
  return TypeSwitch<const Expr *, std::string>(E)
      .Case([](const sema::Constant *C) { return std::to_string(C->Value); })
      .Case([](const FunctionValue *F) { return F->Named->Name.str(); })
      .Case([](const VariableRef *V) { return V->Var->Name; })
      .Case([](const NumberEntry *N) { return spellEntry("@", N->Index); })
      .Case([](const StringEntry *S) { return spellEntry(":", S->Index); })
      .Case(
          [](const ProgramArgument *A) { return spellEntry("args", A->Index); })
      .Case(
          [](const Element *A) { return spellEntry(A->Array->Name, A->Index); })
      .Case([](const StringByte *B) {
        return spellEntry(spell(B->String), B->Index);
      })
      .Case([](const Binary *B) {
        return formatv("{0} {1} {2}", spellBeside(B->Op, B->Left, true),
                       spellingOf(infoOf(B->Op).Spelling),
                       spellBeside(B->Op, B->Right, false));
      })
      .Case([](const TextEqual *T) {
        return spell(T->Left) + " == " + spell(T->Right);
      })
      .Case([](const IndexOf *I) { return "index " + spell(I->Entry); })
      .Case([](const Join *J) { return spellList(J->Pieces, " + "); })
      .Case([](const Snapshot *S) { return spell(S->String); })
      .Case([](const ValueCall *C) {
        return spell(C->Callee) + "(" + spellList(C->Arguments) + ")";
      })
      .Case<Unary>(spellUnary)
      .Case<Step>(spellStep)
      .Case<Literal>(spellLiteral)
      .Case<Call>(spellCall)
      .Case<System>(spellForm)
      .DefaultUnreachable("a checked program has no invalid expression");
}

bool canBeRepeated(const sema::Expr *E) {
  bool Can = true;
  sema::forEachExpr(E, [&](const sema::Expr &Part) {
    const auto *Form = dyn_cast<sema::System>(&Part);
    const sema::Variable *V = sema::variableBehind(&Part);
    Can &= !isa<sema::Step, sema::Call, sema::ValueCall>(Part) &&
           (!Form || Form->Which == Form::Size) && (!V || !V->IsShared);
  });
  return Can;
}

} // namespace biplanc::prove
