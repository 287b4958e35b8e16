//===- Macros.h - Defining and expanding macros -----------------*- C++ -*-===//

#ifndef BIPLANC_SYNTAX_MACROS_H
#define BIPLANC_SYNTAX_MACROS_H

#include "Syntax/Namespace.h"
#include "Syntax/Token.h"
#include <deque>

namespace biplanc {

/// The functions that a program's tokens define. Built-in words and the
/// library's macros give way to them.
using FunctionNames = Namespace<const char>;

void declareFunctionsIn(llvm::ArrayRef<Token> Tokens, FunctionNames &Names);

class Macros {
public:
  Macros(SourceManager &Sources, Diagnostics &Diags,
         const FunctionNames &Functions)
      : Sources(Sources), Diags(Diags), Functions(Functions), Defined(Sources) {
  }

  /// \p Line has the name and then the body.
  void define(SourceLoc Directive, llvm::ArrayRef<Token> Line, bool IsPrivate);
  /// Comes between the last definition and the first expansion.
  void checkForCycles();
  void expand(std::vector<Token> &Tokens);
  bool failed() const { return Failed; }

private:
  struct Macro {
    std::vector<Token> Body;
    enum : uint8_t { Unvisited, Visiting, Visited } State = Unvisited;
    /// How many macros deep its expansion goes.
    unsigned Depth = 0;
  };

  Macro *macroNamedBy(const Token &T) const;
  void checkForCycles(Macro &M, unsigned Depth);
  void expand(Token T, std::vector<Token> &Out);

  template <typename... Ts> void fail(SourceLoc Loc, Diag Kind, Ts &&...Args) {
    Diags.report(Loc, Kind, std::forward<Ts>(Args)...);
    Failed = true;
  }

  SourceManager &Sources;
  Diagnostics &Diags;
  const FunctionNames &Functions;
  std::deque<Macro> All;
  Namespace<Macro> Defined;
  unsigned ExpandedTokens = 0;
  /// A macro at the start of a line hands that place to what it expands to.
  bool LineStartPending = false;
  bool Failed = false;
};

} // namespace biplanc

#endif
