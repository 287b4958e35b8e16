//===- Namespace.h - Which declaration a name means -------------*- C++ -*-===//
//
// A name means what is private to the file in which it is spelt, or else the
// program's own, or else the standard library's. The library sees nothing of
// the program's, so neither can change the other's meaning.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_SYNTAX_NAMESPACE_H
#define BIPLANC_SYNTAX_NAMESPACE_H

#include "Basic/Diagnostics.h"
#include "llvm/ADT/MapVector.h"

namespace biplanc {

template <typename T> class Namespace {
public:
  struct Declaration {
    T *Declared;
    SourceLoc Loc;
    FileID File;
    bool IsPrivate;
  };

  explicit Namespace(const SourceManager &Sources) : Sources(Sources) {}

  /// Gives the declaration that this one clashes with, or else adds it.
  const Declaration *declare(llvm::StringRef Name, SourceLoc Loc,
                             bool IsPrivate, T &Declared) {
    Declaration New = {&Declared, Loc, Sources.fileOf(Loc), IsPrivate};
    auto &Namesakes = ByName[Name];
    for (const Declaration &Old : Namesakes)
      if (Old.File == New.File ||
          (!Old.IsPrivate && !IsPrivate &&
           Sources.isLibrary(Old.File) == Sources.isLibrary(New.File)))
        return &Old;
    Namesakes.push_back(New);
    return nullptr;
  }

  /// The same, but a clash is an error.
  bool define(llvm::StringRef Name, SourceLoc Loc, bool IsPrivate, T &Declared,
              Diagnostics &Diags) {
    const Declaration *First = declare(Name, Loc, IsPrivate, Declared);
    if (First) {
      Diags.report(Loc, Diag::Redefinition, Name);
      Diags.report(First->Loc, Diag::FirstDefinition);
    }
    return !First;
  }

  const Declaration *find(llvm::StringRef Name, SourceLoc Use) const {
    llvm::ArrayRef<Declaration> Namesakes = declarationsOf(Name);
    if (Namesakes.empty())
      return nullptr;
    FileID From = Sources.fileOf(Use);
    const Declaration *Nearest = std::ranges::min_element(
        Namesakes, {}, [&](const Declaration &D) { return reachOf(D, From); });
    return reachOf(*Nearest, From) == Unseen ? nullptr : Nearest;
  }

  T *lookup(llvm::StringRef Name, SourceLoc Use) const {
    const Declaration *Found = find(Name, Use);
    return Found ? Found->Declared : nullptr;
  }

  /// Whoever can see them.
  llvm::ArrayRef<Declaration> declarationsOf(llvm::StringRef Name) const {
    auto It = ByName.find(Name);
    return It == ByName.end() ? llvm::ArrayRef<Declaration>() : It->second;
  }

  auto names() const { return ByName.keys(); }

  auto namesSeenFrom(SourceLoc Use) const {
    return llvm::make_filter_range(
        names(), [=, this](llvm::StringRef Name) { return find(Name, Use); });
  }

private:
  enum Reach : uint8_t { OwnFile, Program, Library, Unseen };

  Reach reachOf(const Declaration &D, FileID From) const {
    if (D.IsPrivate)
      return D.File == From ? OwnFile : Unseen;
    if (Sources.isLibrary(D.File))
      return Library;
    return Sources.isLibrary(From) ? Unseen : Program;
  }

  const SourceManager &Sources;
  llvm::MapVector<llvm::StringRef, llvm::SmallVector<Declaration, 1>> ByName;
};

} // namespace biplanc

#endif
