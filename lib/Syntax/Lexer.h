//===- Lexer.h - From text to tokens ----------------------------*- C++ -*-===//

#ifndef BIPLANC_SYNTAX_LEXER_H
#define BIPLANC_SYNTAX_LEXER_H

#include "Basic/Diagnostics.h"
#include "Syntax/Directives.h"
#include "Syntax/Editions.h"
#include "Syntax/Token.h"

namespace biplanc {

class Lexer {
public:
  /// Comments that C would take as directives are added to \p Directives.
  Lexer(llvm::StringRef Text, EditionChoice Choice, unsigned IntBits,
        Diagnostics &Diags, std::vector<Directive> &Directives);

  /// For finding a file's edition: reports nothing, gives the comments of both
  /// editions as tokens, and takes `#name` for a variable.
  explicit Lexer(llvm::StringRef Text);

  Token next();
  void skipRestOfLine();

private:
  void skipSpace(Token &T);
  bool skipComment();
  bool atCounter();
  Tok lexToken(Token &T);
  Tok lexWord(Token &T);
  Tok lexCharacter(Token &T);
  Tok lexString();
  bool lacksClosingQuote() const;
  bool findsString(llvm::StringRef Text, bool (*Wanted)(const Token &)) const;
  Tok lexStray();

  template <typename... Ts>
  Tok reject(const char *At, Diag Kind, Ts &&...Arguments) {
    if (Diags)
      Diags->report({At}, Kind, std::forward<Ts>(Arguments)...);
    return Tok::Invalid;
  }

  llvm::StringRef Rest;
  bool AtLineStart = true;
  unsigned Indent = 0;
  bool AfterFor = false;
  bool AfterInclude = false;
  /// A file of 2021 has been seen to use the counters of 2026.
  bool HasCounters = false;
  /// A counter is named `#define` or `#include`.
  bool HasDirectiveCounter = false;
  std::optional<EditionChoice> Choice;
  unsigned IntBits = 64;
  Diagnostics *Diags = nullptr;
  std::vector<Directive> *Directives = nullptr;
};

} // namespace biplanc

#endif
