//===- Snapshots.cpp - Which strings have to be copied --------------------===//
//
// An operand or argument is a string's text at the time that it is evaluated,
// but is read where it lies if nothing can change it before its last use. It
// could be changed by name, by index, through a reference to it or to one of
// its bytes, by C, or by a handler.
//
//===----------------------------------------------------------------------===//

#include "Sema/Analyses.h"
#include "Sema/Checker.h"

using namespace llvm;

namespace biplanc::sema {

/// Notes that the text of \p String is still wanted after the effects from
/// \p Since on. Whether those can change it is known only at the end.
const Expr *Checker::holdString(const Expr *String, size_t Since) {
  if (Since == Effects.size())
    return String;
  SmallVector<const Expr *> Parts(piecesOf(String));
  for (const Expr *&Piece : Parts) {
    if (isa<VariableRef, StringEntry>(Piece))
      Piece = make<Snapshot>(Piece->Loc, Piece);
    if (const auto *Held = dyn_cast<Snapshot>(Piece))
      HeldStrings
          .try_emplace(Held, Span{Since, Since, &Current->Checked, InAtomic})
          .first->second.End = Effects.size();
  }
  if (Parts.size() == 1)
    return Parts.front();
  return make<Join>(String->Loc, Result.Nodes.copy(Parts));
}

static bool canBeInString(const Expr *Place) {
  const auto *Named = dyn_cast<VariableRef>(Place);
  return isa<StringByte>(Place) || typeOf(Place) == Type::String ||
         (Named && Named->Var->CanBeInString);
}

void Checker::findReferencesIntoStrings() {
  SetVector<Variable *> Found;
  VariableEdges PassedFor;
  forEach<Call>(Result, [&](const Call &E) {
    for (const Argument &A : E.Arguments) {
      if (!A.Parameter || A.Parameter->Passing != Mode::InOut)
        continue;
      if (isa<StringByte>(A.Value))
        Found.insert(A.Parameter);
      else if (const auto *Named = dyn_cast<VariableRef>(A.Value))
        PassedFor[Named->Var].push_back(A.Parameter);
    }
  });
  spreadAlong(PassedFor, Found);
  for (Variable *Parameter : Found)
    Parameter->CanBeInString = true;
}

static bool canChangeString(const Expr *Effect) {
  if (const auto *Stepped = dyn_cast<Step>(Effect))
    return canBeInString(Stepped->Place);
  const auto *Direct = dyn_cast<Call>(Effect);
  return !Direct || Direct->Callee->WritesStrings ||
         any_of(Direct->Arguments, [](const Argument &A) {
           return A.Parameter && A.Parameter->isReference() &&
                  canBeInString(A.Value);
         });
}

void Checker::decideSnapshots() {
  // How many of the effects before each one can change a string.
  std::vector<size_t> Writes = {0};
  for (const Expr *Effect : Effects)
    Writes.push_back(Writes.back() + canChangeString(Effect));

  const DeviceUse &Use = Result.Devices;
  for (auto [Held, During] : HeldStrings) {
    // A view is safe already: the same rule has protected it in the caller.
    const Variable *Named = variableBehind(Held->String);
    if (Named && Named->isView())
      continue;
    bool HandlersCanRun =
        (During.In->CanBeInterrupted && !During.InAtomic) ||
        (During.In->RunsInMain && Result.Needed.has(Form::Sleep));
    Held->NeedsCopy = Writes[During.End] != Writes[During.Begin] ||
                      (HandlersCanRun && Use.HandlersWriteStrings &&
                       (Named ? Named->IsShared : Use.StringTableIsShared));
  }
}

/// C can pass any buffer, be it one of the program's or one of its own.
void Checker::decideCopiesFromC() {
  for (Function *F : Result.Functions)
    F->CopiesTextsFromC =
        F->WritesStrings || F->ReachesC || Result.Devices.HandlersWriteStrings;
}

} // namespace biplanc::sema
