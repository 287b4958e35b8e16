//===- ParseStmt.cpp - Parsing statements ---------------------------------===//

#include "Basic/Limits.h"
#include "Syntax/Parser.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace biplanc {

// block = { statement }
//
// Stops in front of its closer, or of whatever shows that the closer is
// missing.
ast::Block Parser::parseBlock(Tok Closer) {
  SaveAndRestore Nested(Depth, Depth + 1);
  giveUpPast(limits::Nesting, Depth, Diag::NestedTooDeeply);
  Closers.push_back(Closer);
  skipToStatement();

  Statements List;
  for (correctKeyword(); !atBlockEnd(); correctKeyword()) {
    if (atDeclaration()) {
      StringRef Declared = "a function";
      if (const Token &First = peek(at(Tok::Private)); First.is(Tok::Array))
        Declared = "an array";
      else if (First.is(Tok::Variable))
        Declared = "a private variable";
      error(peek().Loc, Diag::DeclarationInBlock, Declared);
      SaveAndRestore Outside(Closers, {});
      parseDeclaration();
    } else if (atCloser()) {
      rejectStrayCloser();
    } else {
      parseStatementInto(List);
    }
  }
  Closers.pop_back();
  return Program.Nodes.copy(List);
}

void Parser::parseStatementInto(Statements &List) {
  size_t Start = StatementStart = Position;
  Operators = 0;
  if (const ast::Stmt *S = parseStatement())
    List.push_back(S);
  if (Position == Start)
    take();
  skipToStatement();
}

// statement = if | while | for | atomic | "break" | "continue" | return
//           | label | "jump" relation | system function | assignment or call
//           | ";"
const ast::Stmt *Parser::parseStatement() {
  SourceLoc Loc = peek().Loc;
  switch (peek().Kind) {
  case Tok::If:
    return parseIf();
  case Tok::While:
    return parseWhile();
  case Tok::For:
    return parseFor();
  case Tok::Atomic:
    return parseAtomic();
  case Tok::Return:
    return parseReturn();
  case Tok::Label:
    return parseLabel();
  case Tok::Break:
    return make<ast::Break>(take().Loc);
  case Tok::Continue:
    return make<ast::Continue>(take().Loc);
  case Tok::Jump:
    take();
    return make<ast::Jump>(Loc, parseRelation());
  case Tok::Semicolon:
    take();
    return nullptr;
  default:
    if (atFormFamily())
      return make<ast::Evaluate>(Loc, parseSystemFunction(FormRole::Statement));
    return parseAssignmentOrCall();
  }
}

const ast::Expr *Parser::parseCondition() {
  const ast::Expr *Condition = parseRelation();
  if (at(Tok::Equal))
    error(peek().Loc, Diag::AssignmentInCondition);
  else if (at(Tok::CompoundEqual))
    error(peek().Loc, Diag::CompoundAsValue, peek().Text);
  return Condition;
}

// if = "if" relation block { "elif" relation block } ["else" block] "end"
const ast::Stmt *Parser::parseIf() {
  const Token &Opening = peek();
  SmallVector<ast::Arm, 1> Arms;
  do {
    StatementStart = Position;
    Operators = 0;
    SourceLoc Loc = take().Loc;
    const ast::Expr *Condition = parseCondition();
    Arms.push_back({Loc, Condition, parseBlock(Tok::Else)});
  } while (at(Tok::Elif));
  if (at(Tok::Else) && peek(1).is(Tok::If) && !peek(1).StartsLine)
    LastElseIf = &peek(1);
  ast::Block Else = accept(Tok::Else) ? parseBlock(Tok::End) : ast::Block();
  closeBlock(Tok::End, Opening);
  return make<ast::If>(Opening.Loc, Program.Nodes.copy(Arms), Else);
}

// while = "while" relation block "next"
const ast::Stmt *Parser::parseWhile() {
  const Token &Opening = take();
  const ast::Expr *Condition = parseCondition();
  ast::Block Body = parseBlock(Tok::Next);
  closeBlock(Tok::Next, Opening);
  return make<ast::While>(Opening.Loc, Condition, Body);
}

// for = "for" (#name | $name) ["=" relation] "to" relation ["step" relation]
//       block "next"
const ast::Stmt *Parser::parseFor() {
  const Token &Opening = take();
  bool Is2021 = File.Choice.Year == Edition::Of2021;
  const Token &Name = peek();
  if (!Is2021 && Name.isVariable('$'))
    File.Choice.reportForeign(Name.Loc, "a '$' loop variable",
                              "write '#" + Name.Text.substr(1).str() + "'",
                              Diags);
  else if (Is2021 && Name.isVariable('#'))
    File.Choice.reportForeign(Name.Loc, "a '#' counter",
                              "write '$" + Name.Text.substr(1).str() +
                                  "', or start comments with '//'",
                              Diags);
  else if (!Name.isVariable(Is2021 ? '$' : '#') &&
           expected(Is2021 ? "a loop variable such as '$i' after 'for'"
                           : "a counter such as '#i' after 'for'") &&
           Is2021)
    File.Choice.explain(Diags);
  bool IsNamed = !(Lost && Name.StartsLine) && accept(Tok::Variable);
  const auto *Counter = make<ast::Variable>(Name.Loc, IsNamed ? Name.Text : "");

  const ast::Expr *Start = nullptr;
  const ast::Expr *Limit = make<ast::Error>(Opening.Loc);
  const ast::Expr *Step = nullptr;
  if (!Lost && accept(Tok::Equal))
    Start = parseRelation();
  if (!Lost && expect(Tok::To, "and the loop's limit"))
    Limit = parseRelation();
  if (accept(Tok::Step))
    Step = parseRelation();
  ast::Block Body = parseBlock(Tok::Next);
  closeBlock(Tok::Next, Opening);
  return make<ast::For>(Opening.Loc, Counter, Start, Limit, Step, Body);
}

// atomic = "atomic" block "end"
const ast::Stmt *Parser::parseAtomic() {
  const Token &Opening = take();
  ast::Block Body = parseBlock(Tok::End);
  closeBlock(Tok::End, Opening);
  return make<ast::Atomic>(Opening.Loc, Body);
}

// return = "return" [relation]        which starts on the same line
const ast::Stmt *Parser::parseReturn() {
  SourceLoc Loc = take().Loc;
  bool HasValue = !peek().StartsLine && atExpression();
  return make<ast::Return>(Loc, HasValue ? parseRelation() : nullptr);
}

// label = "label" (@name | $name)
const ast::Stmt *Parser::parseLabel() {
  SourceLoc Loc = take().Loc;
  if (!peek().isVariable('@') && !peek().isVariable('$')) {
    expected("a variable such as '@again' after 'label'");
    return nullptr;
  }
  const Token &Name = take();
  return make<ast::Label>(Loc, make<ast::Variable>(Name.Loc, Name.Text));
}

// compound = ("+=" | "-=" | ... | ">>=") relation | "+=" "char" relation
const ast::Stmt *Parser::parseCompound(SourceLoc Loc, const ast::Expr *Target) {
  BinaryOp Op = findCompoundOperator(take().Text)->Op;
  const ast::Expr *Value = Op == BinaryOp::Add && at(Tok::Char)
                               ? parseSystemFunction(FormRole::Item)
                               : parseRelation();
  return make<ast::Assign>(Loc, Target, Value, Op);
}

// assignment or call = postfix ("=" relation | compound) | steps | call
const ast::Stmt *Parser::parseAssignmentOrCall() {
  const Token &First = peek();
  size_t Start = Position;
  if (!atExpression() || at(Tok::NumberLiteral, Tok::StringLiteral, Tok::Minus,
                            Tok::Tilde, Tok::Not, Tok::True, Tok::False)) {
    if (atExpression())
      rejectLeftover(Start);
    if (at(Tok::Comma) && Start == EndOfRandom)
      error(First.Loc, Diag::RangeWithoutParentheses);
    if (at(Tok::CompoundEqual))
      error(First.Loc, Diag::CompoundAsValue, First.Text);
    expected("a statement");
    return nullptr;
  }
  const ast::Expr *Target = parseSteps();
  if (accept(Tok::Equal))
    return make<ast::Assign>(First.Loc, Target, parseRelation());
  if (at(Tok::CompoundEqual))
    return parseCompound(First.Loc, Target);
  if (isa<ast::Call, ast::Step>(Target))
    return make<ast::Evaluate>(First.Loc, Target);

  if (findCompoundOperator((peek().Text + peek(1).Text).str())) {
    error(peek().Loc, Diag::SpaceInCompound, peek().Text);
    return nullptr;
  }
  if (!First.isVariable('#') || peek().StartsLine ||
      at(Tok::Comma, Tok::EndOfFile))
    rejectLeftover(Start);
  if (First.isVariable('#') && !at(Tok::EqualEqual)) {
    if (!std::exchange(Lost, true))
      File.Choice.reportForeignComment(First.Loc, Diags);
    skipRestOfLine();
  } else if (isa<ast::Name>(Target)) {
    error(First.Loc, Diag::CallWithoutParentheses, First.Text);
  } else {
    expected("'=' and a value to assign");
  }
  return nullptr;
}

} // namespace biplanc
