//===- Preprocessor.h - Reading a program's files ---------------*- C++ -*-===//

#ifndef BIPLANC_SYNTAX_PREPROCESSOR_H
#define BIPLANC_SYNTAX_PREPROCESSOR_H

#include "Syntax/Directives.h"
#include "Syntax/Editions.h"

namespace biplanc {

struct TokenizedFile {
  EditionChoice Choice;
  /// Without directives, with macros expanded, and ending in EndOfFile.
  std::vector<Token> Tokens;
  /// The names of those that it defines, as they are spelt there.
  std::vector<llvm::StringRef> Macros = {};
  std::vector<llvm::StringRef> PrivateMacros = {};
  /// Its comments that C would take as directives.
  std::vector<Directive> Directives = {};
};

/// Tokenizes the main file, which \p Sources already has, and all that it
/// includes. The result is indexed by FileID. It is empty if a missing file or
/// a broken macro would make nonsense of parsing.
std::vector<TokenizedFile> preprocess(SourceManager &Sources,
                                      const Options &Opts, Diagnostics &Diags);

} // namespace biplanc

#endif
