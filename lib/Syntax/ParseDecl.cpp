//===- ParseDecl.cpp - Parsing functions and arrays -----------------------===//

#include "Syntax/Parser.h"

using namespace llvm;

namespace biplanc {

bool Parser::atDeclaration() const {
  return at(Tok::Function, Tok::Export, Tok::Extern, Tok::Array, Tok::Private);
}

/// Whether a function with a body starts here.
bool Parser::atDefinition() const {
  size_t Ahead = at(Tok::Private);
  Ahead += peek(Ahead).is(Tok::Export);
  return peek(Ahead).is(Tok::Function);
}

// declaration = ["private"] (function | array) | "private" variables
void Parser::parseDeclaration() {
  Operators = 0;
  StatementStart = Position;
  bool IsPrivate = accept(Tok::Private);
  if (at(Tok::Array))
    parseArray(IsPrivate);
  else if (at(Tok::Function, Tok::Export, Tok::Extern))
    parseFunction(IsPrivate);
  else
    parsePrivateVariables();
  skipToStatement();
}

// variables = variable {"," variable}
void Parser::parsePrivateVariables() {
  do {
    const Token &Name = peek();
    if (!Name.is(Tok::Variable) || Name.isVariable('#') ||
        (Name.StartsLine && Position == StatementStart + 1)) {
      expected("a variable, 'function', 'array' or 'macro' after 'private'");
      return;
    }
    if (Name.isVariable('$') && File.Choice.Year != Edition::Of2021)
      File.Choice.reportForeign(Name.Loc, "a '$' global",
                                "write '@" + Name.Text.substr(1).str() + "'",
                                Diags);
    File.PrivateVariables.push_back(make<ast::Variable>(Name.Loc, take().Text));
  } while (accept(Tok::Comma));
  if (at(Tok::Equal))
    error(peek().Loc, Diag::ValueOfPrivate);
  else if (at(Tok::LeftBracket))
    error(peek().Loc, Diag::SizeOfPrivate);
}

// function = ["export"] "function" name parameters [returns] body
//          | "extern" "function" name parameters [returns]
void Parser::parseFunction(bool IsPrivate) {
  ast::Function F;
  F.IsPrivate = IsPrivate;
  if (accept(Tok::Export))
    F.Link = Linkage::Export;
  else if (accept(Tok::Extern))
    F.Link = Linkage::Extern;
  const Token &Opening = peek();
  if (!expect(Tok::Function, "here"))
    return;

  F.Loc = peek().Loc;
  if (at(Tok::Name))
    F.Name = take().Text;
  else if (!findKeyword(peek().Text))
    expected("the function's name");
  else
    error(F.Loc, Diag::ReservedName, take().Text);

  parseParameters(F);
  F.Returns = parseReturns();
  F.IsBroken = Lost;
  if (F.Link != Linkage::Extern)
    F.Body = parseFunctionBody(Opening);
  File.Functions.push_back(F);
}

// parameters = "(" [parameter {"," parameter}]
//                  [[","] "locals:" parameter {"," parameter}] ")"
void Parser::parseParameters(ast::Function &F) {
  const Token &Opening = peek();
  if (!expect(Tok::LeftParen, "after the function's name"))
    return;

  SmallVector<ast::Parameter> Parameters;
  SmallVector<ast::Parameter> Locals;
  auto *List = &Parameters;
  auto AtLocals = [&] { return List != &Locals && peek().isName("locals"); };
  if (!at(Tok::RightParen)) {
    do {
      if (AtLocals()) {
        take();
        expect(Tok::Colon, "after 'locals'");
        List = &Locals;
      }
      if (ast::Parameter P = parseParameter(); !P.Name.empty())
        List->push_back(P);
    } while (accept(Tok::Comma) || AtLocals());
  }
  expectClosing(Tok::RightParen, Opening);
  F.Parameters = Program.Nodes.copy(Parameters);
  F.Locals = Program.Nodes.copy(Locals);
}

// parameter = [mode] ($name | :name | $name "[]") ["default" relation]
ast::Parameter Parser::parseParameter() {
  ast::Parameter P;
  P.Passing = parseMode();
  P.Loc = peek().Loc;
  if (!peek().isVariable('$') && !peek().isVariable(':')) {
    expected("a parameter, such as '$count' or ':text'");
    return P;
  }
  P.Name = take().Text;
  if (P.Name.front() == '$' && at(Tok::LeftBracket)) {
    expectClosing(Tok::RightBracket, take());
    P.IsArray = true;
  }
  if (acceptName("default"))
    P.Default = parseRelation();
  return P;
}

// mode = "in" | "inout" | "out"
Mode Parser::parseMode() {
  // A function may have one of these names, but then no variable follows it.
  if (namesFunction(peek()) &&
      !peek(1).is(Tok::Variable, Tok::AtBracket, Tok::DollarBracket,
                  Tok::ColonBracket, Tok::Mem, Tok::Result))
    return Mode::Plain;
  if (acceptName("in"))
    return Mode::In;
  if (acceptName("inout"))
    return Mode::InOut;
  return acceptName("out") ? Mode::Out : Mode::Plain;
}

// returns = "returns" ("number" | "string" | "nothing")
std::optional<ResultKind> Parser::parseReturns() {
  if (peek(1).is(Tok::LeftParen, Tok::Equal) || !acceptName("returns"))
    return std::nullopt;
  if (accept(Tok::Number))
    return ResultKind::Number;
  if (accept(Tok::String))
    return ResultKind::String;
  if (acceptName("nothing"))
    return ResultKind::Nothing;
  expected("'number', 'string' or 'nothing' after 'returns'");
  return std::nullopt;
}

// body = { statement } "done"
//      | { statement } return        in a file without `done`
ast::Block Parser::parseFunctionBody(const Token &Opening) {
  Tok Closer = FunctionsEndAtDone ? Tok::Done : Tok::Return;
  ast::Block Body = parseBlock(Closer);
  if (File.Choice.Year == Edition::Of2021 && FunctionsEndAtDone) {
    // The missing `done` of another function would be the same mistake again.
    if (at(Tok::Done))
      File.Choice.reportForeign(take().Loc, "'done'",
                                "end the function with 'return'", Diags);
    return Body;
  }
  if (!at(Tok::Return)) {
    closeBlock(Closer, Opening);
    return Body;
  }
  Statements WithReturn(Body);
  parseStatementInto(WithReturn);
  return Program.Nodes.copy(WithReturn);
}

// array = "array" ["byte"] @name ["[" relation "]"]
//         ["=" "[" relation {"," relation} [","] "]"]
void Parser::parseArray(bool IsPrivate) {
  take();
  ast::Array A;
  A.IsPrivate = IsPrivate;
  A.OfBytes = acceptName("byte");
  A.Loc = peek().Loc;
  if (!peek().isVariable('@')) {
    expected("the array's name, such as '@samples'");
    return;
  }
  A.Name = take().Text;
  if (at(Tok::LeftBracket))
    A.Size = parseIndex(take());
  if (at(Tok::LeftBracket))
    error(peek().Loc, Diag::SecondDimension);

  if (accept(Tok::Equal)) {
    const Token &Opening = peek();
    expect(Tok::LeftBracket, "before the array's values");
    SmallVector<const ast::Expr *> Values;
    do {
      Operators = 0;
      Values.push_back(parseRelation());
    } while (accept(Tok::Comma) && !at(Tok::RightBracket));
    expectClosing(Tok::RightBracket, Opening);
    A.Values = Program.Nodes.copy(Values);
  } else if (!A.Size) {
    expected("the array's size in '[ ]', or '=' and its values");
    A.Size = make<ast::Error>(A.Loc);
  }
  File.Arrays.push_back(A);
}

} // namespace biplanc
