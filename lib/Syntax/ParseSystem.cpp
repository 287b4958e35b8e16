//===- ParseSystem.cpp - Parsing system functions -------------------------===//
//
// SystemForms.def gives each one's words and operands.
//
//===----------------------------------------------------------------------===//

#include "Basic/Limits.h"
#include "Syntax/Parser.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace biplanc {

static bool startsSpelling(const Token &T, const FormSpelling &Spelling) {
  return !T.is(Tok::Name) && T.Text == Spelling.Words.split(' ').first;
}

const FormSpelling *Parser::peekForm() const {
  // `delay micros()` calls a function of that name, but `io on` never does. Nor
  // does `sleep deep 100`, in which it could be neither operand nor statement.
  auto UsesOwnFunction = [&](const FormSpelling &Shorter) {
    return namesFunction(peek(1)) &&
           (infoOf(Shorter.Spelt).Operands.empty()
                ? peek(2).is(Tok::LeftParen, Tok::Equal, Tok::CompoundEqual,
                             Tok::PlusPlus, Tok::MinusMinus)
                : !peek(2).is(Tok::NumberLiteral));
  };
  const FormSpelling *Longer = nullptr;
  for (const FormSpelling &Spelling : formSpellings()) {
    if (!startsSpelling(peek(), Spelling))
      continue;
    StringRef Second = Spelling.Words.split(' ').second;
    if (Second.empty())
      return Longer && !UsesOwnFunction(Spelling) ? Longer : &Spelling;
    if (!Longer && peek(1).Text == Second)
      Longer = &Spelling;
  }
  return Longer;
}

/// Whether this word starts any system function, whatever follows it.
bool Parser::atFormFamily() const {
  return any_of(formSpellings(), [&](const FormSpelling &Spelling) {
    return startsSpelling(peek(), Spelling);
  });
}

// system function = word [word] operands
const ast::Expr *Parser::parseSystemFunction(FormRole Role) {
  SaveAndRestore Nested(Depth, Depth + 1);
  giveUpPast(limits::Nesting, Depth, Diag::NestedTooDeeply);
  if (GaveUp)
    return make<ast::Error>(peek().Loc);
  const FormSpelling *Spelling = peekForm();
  const Token &First = take();
  if (!Spelling) {
    SmallVector<std::string> Choices;
    for (const FormSpelling &Other : formSpellings())
      if (startsSpelling(First, Other))
        Choices.push_back(("'" + Other.Words.split(' ').second + "'").str());
    std::string Last = Choices.pop_back_val();
    expected(join(Choices, ", ") + (Choices.empty() ? "" : " or ") + Last +
             " after '" + First.Text + "'");
    return make<ast::Error>(First.Loc);
  }
  if (Spelling->Words.contains(' '))
    take();

  Form Which = Spelling->Spelt;
  if (Which == Form::Char && Role != FormRole::Item) {
    bool IsJoined = Tokens[StatementStart].isVariable(':') ||
                    (Position > 1 && Tokens[Position - 2].is(Tok::Plus));
    error(First.Loc, IsJoined ? Diag::CharInJoin : Diag::CharOutsidePrint);
  }
  if (Which == Form::Restart && Role == FormRole::Item)
    Which = Form::ClearScreen;
  ast::ExprList Operands = parseOperands(Which);
  if (Lost)
    return make<ast::Error>(First.Loc);
  if (Which == Form::Print)
    EndOfPrint = Position;
  if (Which == Form::Random && Operands.size() == 1)
    EndOfRandom = Position;
  return make<ast::System>(First.Loc, Which, Operands);
}

/// Keeps what it learns of the groups inside, so that no token is passed twice.
Parser::Group Parser::groupAt(size_t Opening) {
  if (auto Known = Groups.find(Opening); Known != Groups.end())
    return Known->second;
  SmallVector<size_t> Open;
  size_t Next = Opening;
  do {
    const Token &T = Tokens[Next];
    if (T.is(Tok::LeftParen))
      Groups[Open.emplace_back(Next)].End = Tokens.size();
    else if (T.is(Tok::Comma))
      Groups[Open.back()].HasComma = true;
    else if (T.is(Tok::RightParen))
      Groups[Open.pop_back_val()].End = Next + 1;
  } while (++Next < Tokens.size() && !Open.empty() &&
           Open.size() <= limits::Nesting);
  return Groups[Opening];
}

/// Whether a `(` comes next that holds all the operands, as in a call, rather
/// than the start of the first.
bool Parser::atOperandList(const FormInfo &Info) {
  if (!at(Tok::LeftParen))
    return false;
  if (Info.Operands.empty())
    return peek(1).is(Tok::RightParen);
  if (peek(1).is(Tok::Char, Tok::Cursor, Tok::Restart))
    return true;

  Group Enclosed = groupAt(Position);
  if (Info.Role != FormRole::Statement)
    return Enclosed.HasComma;
  const Token &After = peek(Enclosed.End - Position);
  // In `print (i2c read 8, @a, 1), "x"` the commas are an inner form's.
  if (Enclosed.HasComma)
    return !After.is(Tok::Comma);
  return peek().Touches && !findBinaryOperator(After.Kind) &&
         !After.is(Tok::Comma, Tok::LeftParen, Tok::LeftBracket);
}

// operands = list | "(" list ")"
// list     = [operand {"," operand}]
ast::ExprList Parser::parseOperands(Form Which) {
  const FormInfo &Info = infoOf(Which);
  const Token &Opening = peek();
  bool Enclosed = atOperandList(Info) && accept(Tok::LeftParen);

  size_t Most = Info.Operands.size();
  if (Which == Form::Print)
    Most = SIZE_MAX;
  else if (Which == Form::Random && !Enclosed)
    Most = 1;

  SmallVector<const ast::Expr *> Operands;
  for (size_t I = 0; I < Most; ++I) {
    if (I && !accept(Tok::Comma)) {
      if (I < Info.requiredOperands())
        expected("',' and another operand of '" + Info.Spelling + "'");
      break;
    }
    char Letter = Info.Operands[Which == Form::Print ? 0 : I];
    Operands.push_back(parseOperand(Letter, Info.Role, Enclosed));
  }
  if (Enclosed)
    expectClosing(Tok::RightParen, Opening);
  return Program.Nodes.copy(Operands);
}

const ast::Expr *Parser::parseOperand(char Letter, FormRole Role,
                                      bool Enclosed) {
  if (Letter == 'i')
    return parseItem();
  if (Enclosed || Role != FormRole::Value)
    return parseRelation();
  // After a comma, a `(` that touches it starts an expression like any other.
  if (at(Tok::LeftParen) && peek().Touches &&
      !Tokens[Position - 1].is(Tok::Comma))
    return parseParenthesised();
  return Letter == 'v' ? parsePostfix() : parseExpression();
}

// item = "char" relation | "cursor" relation "," relation | "restart"
//      | relation
const ast::Expr *Parser::parseItem() {
  if (at(Tok::Char, Tok::Cursor, Tok::Restart))
    return parseSystemFunction(FormRole::Item);
  return parseRelation();
}

} // namespace biplanc
