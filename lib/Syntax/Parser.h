//===- Parser.h - The recursive-descent parser ------------------*- C++ -*-===//
//
// Each parse function is named after the grammar rule written above it, and
// always gives a node. After an error the parser is "lost": it reports nothing
// more until it finds the start of another statement.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_SYNTAX_PARSER_H
#define BIPLANC_SYNTAX_PARSER_H

#include "Syntax/AST.h"
#include "Syntax/Macros.h"
#include "Syntax/Preprocessor.h"

namespace biplanc {

/// Parses one file into a program.
class Parser {
public:
  Parser(TokenizedFile Source, const FunctionNames &Functions,
         ast::Program &Program, Diagnostics &Diags);

  void parseFile(bool IsMain);
  /// The rest of the file was not read.
  bool gaveUp() const { return GaveUp; }

private:
  // Parser.cpp
  const Token &peek(size_t Ahead = 0) const {
    return Tokens[std::min(Position + Ahead, Tokens.size() - 1)];
  }
  template <typename... Ts> bool at(Ts... Kinds) const {
    return peek().is(Kinds...);
  }
  bool namesFunction(const Token &T) const {
    return T.is(Tok::Name) && Functions.find(T.Text, T.Loc);
  }
  const Token &take();
  bool accept(Tok Kind);
  bool acceptName(llvm::StringRef Word);
  bool expect(Tok Kind, const llvm::Twine &Purpose);
  void expectClosing(Tok Kind, const Token &Opening);
  template <typename T, typename... Ts> T *make(SourceLoc Loc, Ts &&...Fields) {
    return Program.Nodes.make<T>(Loc, std::forward<Ts>(Fields)...);
  }

  // ParseDecl.cpp
  bool atDeclaration() const;
  void parseDeclaration();
  bool atDefinition() const;
  void parsePrivateVariables();
  void parseFunction(bool IsPrivate);
  void parseParameters(ast::Function &F);
  ast::Parameter parseParameter();
  Mode parseMode();
  std::optional<ResultKind> parseReturns();
  ast::Block parseFunctionBody(const Token &Opening);
  void parseArray(bool IsPrivate);

  // ParseStmt.cpp
  using Statements = llvm::SmallVector<const ast::Stmt *>;
  ast::Block parseBlock(Tok Closer);
  void parseStatementInto(Statements &List);
  const ast::Stmt *parseStatement();
  const ast::Stmt *parseIf();
  const ast::Stmt *parseWhile();
  const ast::Stmt *parseFor();
  const ast::Stmt *parseAtomic();
  const ast::Stmt *parseReturn();
  const ast::Stmt *parseLabel();
  const ast::Stmt *parseAssignmentOrCall();
  const ast::Stmt *parseCompound(SourceLoc Loc, const ast::Expr *Target);
  const ast::Expr *parseCondition();

  // ParseExpr.cpp
  bool atExpression() const;
  const ast::Expr *parseRelation();
  const ast::Expr *parseConjunction();
  const ast::Expr *parseComparison();
  const ast::Expr *parseExpression();
  const ast::Expr *parseTerm();
  const ast::Expr *parseChain(OperatorLevel Level,
                              const ast::Expr *(Parser::*ParseOperand)());
  const ast::Expr *parseFactor();
  const ast::Expr *parseSteps();
  const ast::Expr *parsePostfix();
  const ast::Expr *parsePrimary();
  const ast::Expr *parseParenthesised();
  const ast::Expr *parseTableEntry(ast::Table Of);
  const ast::Expr *parseIndex(const Token &Opening);
  const ast::Expr *parseCall(const ast::Expr *Callee);
  ast::Argument parseArgument();

  // ParseSystem.cpp
  const FormSpelling *peekForm() const;
  bool atFormFamily() const;
  const ast::Expr *parseSystemFunction(FormRole Role);
  ast::ExprList parseOperands(Form Which);
  const ast::Expr *parseOperand(char Letter, FormRole Role, bool Enclosed);
  const ast::Expr *parseItem();
  /// What a pair of parentheses holds.
  struct Group {
    size_t End = 0;
    bool HasComma = false;
  };
  Group groupAt(size_t Opening);
  bool atOperandList(const FormInfo &Info);

  // ParseRecovery.cpp
  template <typename... Ts>
  bool error(SourceLoc Loc, Diag Kind, Ts &&...Arguments) {
    if (std::exchange(Lost, true) || GaveUp || at(Tok::Invalid))
      return false;
    Diags.report(Loc, Kind, std::forward<Ts>(Arguments)...);
    return true;
  }
  SourceLoc endOfLastToken() const;
  bool expected(const llvm::Twine &What);
  void giveUp();
  void giveUpPast(unsigned Limit, unsigned Count, Diag Kind);
  void skipRestOfLine();
  void skipToStatement();
  void correctKeyword();
  bool atCloser() const {
    return at(Tok::End, Tok::Next, Tok::Elif, Tok::Else, Tok::Done);
  }
  bool atBlockEnd() const;
  bool startsCondition(size_t Ahead);
  void rejectWordAfter(const Token &Closer);
  void closeBlock(Tok Closer, const Token &Opening);
  void rejectLeftover(size_t Start);
  void rejectStrayCloser();

  std::vector<Token> Tokens;
  size_t Position = 0;
  size_t StatementStart = 0;
  const FunctionNames &Functions;
  ast::Program &Program;
  ast::File &File;
  Diagnostics &Diags;

  /// Without `done`, a function ends at its first `return` outside any block.
  bool FunctionsEndAtDone;
  /// What each open block waits for, the innermost last.
  llvm::SmallVector<Tok> Closers;
  /// By the position of the `(`.
  llvm::DenseMap<size_t, Group> Groups;
  unsigned Depth = 0;
  /// Operators so far in the statement.
  unsigned Operators = 0;
  /// Clues to what a later error means.
  const Token *LastElseIf = nullptr;
  const Token *Misaligned = nullptr;
  std::optional<size_t> EndOfPrint;
  std::optional<size_t> EndOfRandom;
  bool Lost = false;
  bool GaveUp = false;
};

} // namespace biplanc

#endif
