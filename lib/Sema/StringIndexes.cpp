//===- StringIndexes.cpp - A string's index where it is not meant ---------===//
//
// A string that is given for a number turns into its index without a word, and
// is then easily printed, or taken for a character.
//
//===----------------------------------------------------------------------===//

#include "Sema/Analyses.h"

using namespace llvm;

namespace biplanc::sema {

namespace {
/// Follows numbers as far as they are only copied.
class Copies {
public:
  explicit Copies(const Program &Checked);

  bool holdsOnlyIndexes(Holder H) const {
    return OfIndexes.contains(H) && !OfOthers.contains(H);
  }
  bool isUsedAsIndex(Holder H) const { return UsedAsIndexes.contains(H); }

private:
  void addCopy(Holder Into, const Expr *Value);
  void addCopies(Function &F);
  void addCopies(const Expr &E);

  const Program &Checked;
  Edges<Holder> CopiedTo, CopiedFrom;
  SetVector<Holder> OfIndexes, OfOthers, UsedAsIndexes;
};
} // namespace

/// \p Value is null where it is not known.
void Copies::addCopy(Holder Into, const Expr *Value) {
  if (!Into)
    return;
  if (Holder From = Value ? holderOf(Value) : nullptr) {
    CopiedTo[From].push_back(Into);
    CopiedFrom[Into].push_back(From);
  } else {
    (Checked.StringIndexes.contains(Value) ? OfIndexes : OfOthers).insert(Into);
  }
}

void Copies::addCopies(const Expr &E) {
  if (const auto *Stepped = dyn_cast<Step>(&E))
    addCopy(holderOf(Stepped->Place), nullptr);
  if (const auto *Entry = dyn_cast<StringEntry>(&E))
    forEachExpr(Entry->Index, [&](const Expr &Part) {
      UsedAsIndexes.insert(holderOf(&Part));
    });
  const auto *Called = dyn_cast<Call>(&E);
  if (!Called)
    return;
  for (const Argument &A : Called->Arguments) {
    const Variable *Parameter = A.Parameter;
    if (!Parameter)
      continue;
    addCopy(Parameter->storage(), A.Value);
    if (Parameter->isReference() ||
        (Parameter->Holds == Type::Array && Parameter->IsWritten))
      addCopy(holderOf(A.Value), nullptr);
  }
}

void Copies::addCopies(Function &F) {
  if (F.Link != Linkage::Internal || Checked.Needed.FunctionValues.contains(&F))
    for (const Variable *Parameter : F.Parameters)
      addCopy(Parameter->storage(), nullptr);
  if (F.Link == Linkage::Extern)
    addCopy(&F, nullptr);
  forEachStmt(F.Body, [&](const Stmt &S, bool) {
    if (const auto *Store = dyn_cast<Assign>(&S))
      addCopy(holderOf(Store->Target), Store->Op ? nullptr : Store->Value);
    else if (const auto *Exit = dyn_cast<Return>(&S))
      addCopy(&F, Exit->Value);
    else if (const auto *Loop = dyn_cast<For>(&S))
      addCopy(Loop->Counter, nullptr);
    forEachExpr(S, [&](const Expr &E) { addCopies(E); });
  });
}

Copies::Copies(const Program &Checked) : Checked(Checked) {
  for (const Variable *Global : Checked.Needed.Globals) {
    for (const Expr *Value : Global->Initial)
      addCopy(Global, Value);
    if (Global->Index && Checked.Needed.WritesNumberTable)
      addCopy(Global, nullptr);
  }
  for (Function *F : everyFunction(Checked))
    addCopies(*F);
  spreadAlong(CopiedTo, OfIndexes);
  spreadAlong(CopiedTo, OfOthers);
  spreadAlong(CopiedFrom, UsedAsIndexes);
}

static ExprList itemsOf(const System &E) {
  if (E.Which == Form::Print)
    return E.Operands;
  if (E.Which == Form::SerialWrite || E.Which == Form::FileWrite)
    return E.Operands.take_back();
  return {};
}

static std::string sketch(const Expr *Number) {
  if (const auto *Called = dyn_cast<Call>(Number))
    return (Called->Callee->Name + "(...)").str();
  return variableBehind(Number)->Name + (isa<Element>(Number) ? "[...]" : "");
}

void warnAboutStringIndexes(const Program &Checked, Diagnostics &Diags) {
  if (Checked.StringIndexes.empty())
    return;
  Copies Flow(Checked);
  auto CheckArguments = [&](const Call &E) {
    for (const Argument &A : E.Arguments) {
      const auto *Index = dyn_cast<IndexOf>(A.Value);
      const auto *Text = Index ? dyn_cast<Literal>(Index->Entry) : nullptr;
      if (Text && Text->Text.size() == 1 && A.Parameter &&
          !Flow.isUsedAsIndex(A.Parameter))
        Diags.report(Text->Loc, Diag::StringForCharacter, A.Parameter->Name);
    }
  };
  forEachOwnStmt(Checked, [&](const Stmt &S) {
    forEachExpr(S, [&](const Expr &E) {
      if (const auto *Called = dyn_cast<Call>(&E);
          Called && Called->Callee->IsLibrary)
        CheckArguments(*Called);
      if (const auto *Used = dyn_cast<System>(&E))
        for (const Expr *Item : itemsOf(*Used))
          if (Flow.holdsOnlyIndexes(holderOf(Item)))
            Diags.report(Item->Loc, Diag::IndexIsPrinted, sketch(Item));
    });
  });
}

} // namespace biplanc::sema
