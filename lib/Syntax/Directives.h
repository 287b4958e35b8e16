//===- Directives.h - C's `#define` and `#include` --------------*- C++ -*-===//
//
// Edition 2021 takes them for comments, so what goes wrong is a later line.
// They are kept to give the blame to.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_SYNTAX_DIRECTIVES_H
#define BIPLANC_SYNTAX_DIRECTIVES_H

#include "Basic/Source.h"
#include <optional>

namespace biplanc {

struct Directive {
  SourceLoc Loc;
  bool IsDefine;
  /// Of the macro or the file.
  llvm::StringRef Name;
  /// What a macro would stand for.
  llvm::StringRef Value;

  /// Reads one at the start of \p Text, unless that reads as prose.
  static std::optional<Directive> parse(llvm::StringRef Text);

  llvm::StringRef word() const { return IsDefine ? "#define" : "#include"; }
  /// What to write in its place.
  std::string translation() const;
};

} // namespace biplanc

#endif
