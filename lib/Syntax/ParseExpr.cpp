//===- ParseExpr.cpp - Parsing expressions --------------------------------===//

#include "Basic/Limits.h"
#include "Syntax/Escapes.h"
#include "Syntax/Parser.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace biplanc {

bool Parser::atExpression() const {
  if (const FormSpelling *Spelling = peekForm())
    return infoOf(Spelling->Spelt).Role == FormRole::Value;
  return at(Tok::NumberLiteral, Tok::StringLiteral, Tok::True, Tok::False,
            Tok::Name, Tok::Variable, Tok::Result, Tok::RunningFunction,
            Tok::PassedArguments, Tok::AtBracket, Tok::DollarBracket,
            Tok::ColonBracket, Tok::Mem, Tok::EEPROM, Tok::Args, Tok::LeftParen,
            Tok::Minus, Tok::Tilde, Tok::Not, Tok::PlusPlus, Tok::MinusMinus,
            Tok::Invalid);
}

// relation = conjunction { "or" conjunction }
const ast::Expr *Parser::parseRelation() {
  return parseChain(OperatorLevel::Disjunction, &Parser::parseConjunction);
}

// conjunction = comparison { "and" comparison }
const ast::Expr *Parser::parseConjunction() {
  return parseChain(OperatorLevel::Conjunction, &Parser::parseComparison);
}

// comparison = expression
//   { ("==" | "!=" | "<" | "<=" | ">" | ">=" | "&&" | "||") expression }
const ast::Expr *Parser::parseComparison() {
  return parseChain(OperatorLevel::Relation, &Parser::parseExpression);
}

// expression = term { ("+" | "-" | "&" | "|" | "^" | "<<" | ">>") term }
const ast::Expr *Parser::parseExpression() {
  return parseChain(OperatorLevel::Expression, &Parser::parseTerm);
}

// term = factor { ("*" | "/" | "%") factor }
const ast::Expr *Parser::parseTerm() {
  return parseChain(OperatorLevel::Term, &Parser::parseFactor);
}

const ast::Expr *
Parser::parseChain(OperatorLevel Level,
                   const ast::Expr *(Parser::*ParseOperand)()) {
  const ast::Expr *Left = (this->*ParseOperand)();
  for (;;) {
    const OperatorInfo *Info = findBinaryOperator(peek().Kind);
    if (!Info || Info->Level != Level)
      return Left;
    giveUpPast(limits::Operators, ++Operators, Diag::TooManyOperators);
    SourceLoc Loc = take().Loc;
    Left = make<ast::Binary>(Loc, Info->Op, Left, (this->*ParseOperand)());
  }
}

// factor = ("-" | "~") factor | "not" term | steps
const ast::Expr *Parser::parseFactor() {
  SourceLoc Loc = peek().Loc;
  SaveAndRestore Nested(Depth, Depth + 1);
  giveUpPast(limits::Nesting, Depth, Diag::NestedTooDeeply);
  if (accept(Tok::Minus))
    return make<ast::Unary>(Loc, UnaryOp::Negate, parseFactor());
  if (accept(Tok::Tilde))
    return make<ast::Unary>(Loc, UnaryOp::Complement, parseFactor());
  if (accept(Tok::Not))
    return make<ast::Unary>(Loc, UnaryOp::Not, parseTerm());
  return parseSteps();
}

// steps = { "++" | "--" } postfix { "++" | "--" }
const ast::Expr *Parser::parseSteps() {
  SourceLoc Loc = peek().Loc;
  bool Stepped = false;
  auto TakeStep = [&] {
    Stepped = true;
    return take().is(Tok::PlusPlus) ? 1 : -1;
  };

  int64_t Before = 0;
  while (at(Tok::PlusPlus, Tok::MinusMinus))
    Before += TakeStep();
  const ast::Expr *Operand = parsePostfix();

  // Any other `++` starts the next statement.
  int64_t After = 0;
  if (isa<ast::Variable, ast::TableEntry, ast::Subscript>(Operand))
    while (at(Tok::PlusPlus, Tok::MinusMinus) && peek().Touches)
      After += TakeStep();
  return Stepped ? make<ast::Step>(Loc, Operand, Before, After) : Operand;
}

// postfix = primary { "[" relation "]" | arguments }
const ast::Expr *Parser::parsePostfix() {
  const ast::Expr *Base = parsePrimary();
  while (!Lost && at(Tok::LeftBracket, Tok::LeftParen)) {
    giveUpPast(limits::Operators, ++Operators, Diag::TooManyOperators);
    Base = at(Tok::LeftBracket)
               ? make<ast::Subscript>(Base->Loc, Base, parseIndex(take()))
               : parseCall(Base);
  }
  return Base;
}

// primary = number | string | name | variable | "_func" | "_args"
//         | table entry | "(" relation ")" | system function
const ast::Expr *Parser::parsePrimary() {
  const Token &T = peek();
  switch (T.Kind) {
  case Tok::NumberLiteral:
    return make<ast::Number>(T.Loc, take().Value, all_of(T.Text, isDigit));
  case Tok::True:
  case Tok::False:
    return make<ast::Number>(T.Loc, int64_t(take().is(Tok::True)));
  case Tok::StringLiteral:
    return make<ast::String>(
        T.Loc, Program.Nodes.copyText(decodeStringLiteral(take().Text)));
  case Tok::Name:
    return make<ast::Name>(T.Loc, take().Text);
  case Tok::Variable:
  case Tok::Result:
    return make<ast::Variable>(T.Loc, take().Text);
  case Tok::RunningFunction:
    return make<ast::RunningFunction>(take().Loc);
  case Tok::PassedArguments:
    return make<ast::PassedArguments>(take().Loc);
  case Tok::AtBracket:
  case Tok::DollarBracket:
    return parseTableEntry(ast::Table::Numbers);
  case Tok::ColonBracket:
    return parseTableEntry(ast::Table::Strings);
  case Tok::Mem:
    return parseTableEntry(ast::Table::Memory);
  case Tok::EEPROM:
    return parseTableEntry(ast::Table::EEPROM);
  case Tok::Args:
    return parseTableEntry(ast::Table::ProgramArguments);
  case Tok::LeftParen:
    return parseParenthesised();
  case Tok::Char:
    return parseSystemFunction(FormRole::Value);
  default:
    if (atFormFamily() && (atExpression() || !peekForm()))
      return parseSystemFunction(FormRole::Value);
    if (at(Tok::LeftBracket) && Position > StatementStart &&
        Tokens[Position - 1].is(Tok::Equal))
      error(T.Loc, Diag::ListAsValue);
    expected("a value");
    return make<ast::Error>(T.Loc);
  }
}

const ast::Expr *Parser::parseParenthesised() {
  const Token &Opening = take();
  const ast::Expr *Inner = parseCondition();
  expectClosing(Tok::RightParen, Opening);
  return make<ast::Paren>(Opening.Loc, Inner);
}

// table entry = ("@[" | "$[" | ":[" | ("mem" | "eeprom" | "args") "[")
//               relation "]"
const ast::Expr *Parser::parseTableEntry(ast::Table Of) {
  const Token &First = take();
  const Token &Opening =
      First.is(Tok::Mem, Tok::EEPROM, Tok::Args) ? peek() : First;
  if (&Opening != &First &&
      !expect(Tok::LeftBracket, "and an index after '" + First.Text + "'"))
    return make<ast::Error>(First.Loc);
  return make<ast::TableEntry>(First.Loc, Of, parseIndex(Opening));
}

const ast::Expr *Parser::parseIndex(const Token &Opening) {
  const ast::Expr *Index = parseRelation();
  expectClosing(Tok::RightBracket, Opening);
  return Index;
}

// arguments = "(" [argument {"," argument}] ")"
const ast::Expr *Parser::parseCall(const ast::Expr *Callee) {
  const Token &Opening = take();
  SmallVector<ast::Argument> Arguments;
  if (!at(Tok::RightParen)) {
    do
      Arguments.push_back(parseArgument());
    while (accept(Tok::Comma));
  }
  expectClosing(Tok::RightParen, Opening);
  if (Lost)
    return make<ast::Error>(Callee->Loc);
  return make<ast::Call>(Callee->Loc, Callee, Program.Nodes.copy(Arguments));
}

// argument = [mode] [($name | :name) "with"] relation
ast::Argument Parser::parseArgument() {
  ast::Argument A;
  A.Loc = peek().Loc;
  A.Passing = parseMode();
  if (at(Tok::Variable) && peek(1).isName("with")) {
    A.Name = take().Text;
    take();
  }
  A.Value = parseRelation();
  return A;
}

} // namespace biplanc
