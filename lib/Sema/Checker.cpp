//===- Checker.cpp - The order in which a program is checked --------------===//

#include "Sema/Checker.h"
#include "Sema/Analyses.h"
#include "Sema/Check.h"
#include "Sema/Rates.h"

using namespace llvm;

namespace biplanc::sema {

StringRef keywordOf(Mode M) {
  static constexpr std::array Spellings = {"", "in", "inout", "out"};
  return Spellings[static_cast<size_t>(M)];
}

StringRef describe(Type T) {
  static constexpr std::array Phrases = {"", "nothing", "a number", "a string",
                                         "an array"};
  return Phrases[static_cast<size_t>(T)];
}

const ast::Expr *ignoreParens(const ast::Expr *E) {
  while (const auto *Paren = dyn_cast<ast::Paren>(E))
    E = Paren->Inner;
  return E;
}

Variable *Checker::makeVariable(const Twine &Name, SourceLoc Loc, Type Holds,
                                Storage Lives) {
  return &Result.OwnedVariables.emplace_back(
      Variable{Name.str(), Loc, Holds, Lives});
}

uint64_t Checker::largestNumber() const { return maxIntN(Opts.IntBits); }

Program Checker::run() && {
  auto ForEachDefinition = [&](void (Checker::*Check)()) {
    for (Definition &D : Definitions) {
      Current = &D;
      (this->*Check)();
    }
  };
  Result.StringSize = Opts.StringSize.value_or(Target.StringSize);

  declareFunctions();
  declareArrays();
  declareGlobals();
  inferResults();
  ForEachDefinition(&Checker::checkHeading);
  checkCNames();
  defineArrays();
  ForEachDefinition(&Checker::checkDefaults);
  // Until here a function's name is a constant, as it is when a program starts.
  ForEachDefinition(&Checker::bindAssignedNames);
  ForEachDefinition(&Checker::checkBody);

  findReachable();
  propagateArrayWrites();
  decideArrayKindsForC();
  if (!Diags.hasErrors()) {
    analyseCallGraph();
    assignUnits(Result, Target, Opts, Diags);
    analyseHandlers(Result, Diags);
    findReferencesIntoStrings();
    decideSnapshots();
    decideCopiesFromC();
    warnAboutUnassigned();
    warnAboutUncalled();
    warnAboutClocks(Result, Diags);
    warnAboutMistakes(Result, Target, Diags);
    warnAboutConditions(Result, Opts, Diags);
    warnAboutStringIndexes(Result, Diags);
    warnAboutFlow(Result, Diags);
    warnAboutRates(Result, Target, Opts, Diags);
    renameNamesakes();
    mapSources();
  }
  return std::move(Result);
}

Program check(const ast::Program &Syntax, const SourceManager &Sources,
              const Board &Target, const Options &Opts, Diagnostics &Diags) {
  return Checker(Syntax, Sources, Target, Opts, Diags).run();
}

} // namespace biplanc::sema
