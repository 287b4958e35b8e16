//===- Unused.cpp - What is never assigned, or never called ---------------===//

#include "Basic/Spelling.h"
#include "Sema/Checker.h"

using namespace llvm;

namespace biplanc::sema {

void Checker::warnAboutUnassigned() {
  auto Warn = [&](const Variable &V, auto Neighbours) {
    bool IsString = V.Holds == Type::String;
    if (Diags.hasTooManyWarnings() || !V.FirstRead || V.IsWritten ||
        !V.Initial.empty() || V.Name == "result" ||
        (V.isIndexed() && (IsString ? WritesAnyString : WritesAnyNumber)))
      return;
    SpellingGuess Guess(V.Name);
    for (const Variable *Other : Neighbours)
      if (Other->IsWritten && Other->Name != V.Name &&
          (!Other->isGlobal() || Globals.find(Other->Name, V.FirstRead)))
        Guess.consider(Other->Name);
    Diags.report(V.FirstRead, Diag::NeverAssigned, V.Name,
                 IsString ? "empty" : "0",
                 Guess.hintOr("assign it, or check its name"));
    notePrivateNamesakes(V.Name, V.FirstRead);
  };
  for (const Variable *Global : NamedGlobals)
    Warn(*Global, ArrayRef(NamedGlobals));
  for (const Definition &D : Definitions)
    for (const Variable *Local : D.Checked.Locals)
      Warn(*Local, ArrayRef(D.Checked.Locals));
}

void Checker::warnAboutUncalled() {
  for (auto [Name, Use] : {std::pair("setup", "setup()"),
                           std::pair("loop", "while true loop() next")})
    if (const Definition *D = Functions.lookup(Name, Result.Main->Loc);
        D && D->Checked.Link == Linkage::Internal &&
        !is_contained(Result.Functions, &D->Checked))
      Diags.report(D->Checked.Loc, Diag::NeverCalled, Name, Use);
}

} // namespace biplanc::sema
