//===- Reporting.cpp - How later reports name things and places -----------===//

#include "Sema/Analyses.h"
#include "Sema/Checker.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace biplanc::sema {

/// Symbols, `size` and the debugger go by name, so a second `@count` becomes
/// `@count_in_FILE`. C's names stay, and then the program's own.
void Checker::renameNamesakes() {
  StringSet<> Taken;
  auto Unique = [&](StringRef Name, SourceLoc Loc) {
    if (Taken.insert(Name).second)
      return Name.str();
    std::string Other = Name.str() + "_in_";
    for (char C : sys::path::stem(Sources.path(Sources.fileOf(Loc))))
      Other += isAlnum(C) ? C : '_';
    while (!Taken.insert(Other).second)
      Other += '_';
    return Other;
  };
  for (const Function *F : Result.Functions)
    if (F->Link != Linkage::Internal)
      Taken.insert(F->Name);
  for (bool OfLibrary : {false, true}) {
    for (Function *F : Result.Functions)
      if (F->Link == Linkage::Internal && F->IsLibrary == OfLibrary)
        F->Name = Result.Nodes.copyText(Unique(F->Name, F->Loc));
    for (Variable *V : NamedGlobals)
      if (Result.Needed.Globals.contains(V) &&
          Sources.isInLibrary(V->Loc) == OfLibrary)
        V->Name = Unique(V->Name, V->Loc);
  }
}

static bool indexesString(const Expr &E) {
  if (const auto *Called = dyn_cast<Call>(&E))
    return Called->Callee->IsLibrary && Called->Callee->WritesStrings;
  const auto *Byte = dyn_cast<StringByte>(&E);
  return Byte && !isa<Constant>(Byte->Index);
}

void Checker::mapSources() {
  SourceMap &Map = Result.Map;
  for (FileID File : seq(Sources.fileCount()))
    Map.Files.push_back(Sources.path(File).str());
  Map.StringSize = Result.StringSize;
  SetVector<uint32_t> Sites;
  forEachOwnStmt(Result, [&](const Stmt &S) {
    forEachExpr(S, [&](const Expr &E) {
      if (indexesString(E))
        Sites.insert(Sources.siteOf(E.Loc));
    });
  });
  Map.StringIndexSites.assign(Sites.begin(), Sites.end());
}

} // namespace biplanc::sema
