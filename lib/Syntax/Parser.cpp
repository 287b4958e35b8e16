//===- Parser.cpp - Files, and stepping through their tokens --------------===//

#include "Syntax/Parser.h"
#include "Syntax/Parse.h"

using namespace llvm;

namespace biplanc {

Parser::Parser(TokenizedFile Source, const FunctionNames &Functions,
               ast::Program &Program, Diagnostics &Diags)
    : Tokens(std::move(Source.Tokens)), Functions(Functions), Program(Program),
      File(Program.Files.emplace_back()), Diags(Diags) {
  File.Choice = Source.Choice;
  File.Directives = std::move(Source.Directives);
  append_range(Program.Macros, Source.Macros);
  append_range(Program.PrivateMacros, Source.PrivateMacros);
  FunctionsEndAtDone =
      any_of(Tokens, [](const Token &T) { return T.is(Tok::Done); });

  for (Token &T : Tokens)
    if (T.is(Tok::Name) && !namesFunction(T))
      if (const Keyword *BuiltIn = findKeyword(T.Text))
        T.Kind = BuiltIn->Kind;
}

const Token &Parser::take() {
  const Token &T = peek();
  Position += !T.is(Tok::EndOfFile);
  return T;
}

bool Parser::accept(Tok Kind) {
  if (!at(Kind))
    return false;
  take();
  return true;
}

bool Parser::acceptName(StringRef Word) {
  return peek().isName(Word) && accept(Tok::Name);
}

bool Parser::expect(Tok Kind, const Twine &Purpose) {
  if (accept(Kind))
    return true;
  expected("'" + spellingOf(Kind) + "' " + Purpose);
  return false;
}

void Parser::expectClosing(Tok Kind, const Token &Opening) {
  if (!accept(Kind) && expected("'" + spellingOf(Kind) + "'"))
    Diags.report(Opening.Loc, Diag::OpenedHere, Opening.Text);
}

// file = { statement | declaration }
//
// Only the main file has statements, and only before its first definition.
void Parser::parseFile(bool IsMain) {
  Statements Main;
  bool AfterDefinition = false;
  bool Complained = false;
  for (;;) {
    while (accept(Tok::Semicolon))
      ;
    correctKeyword();
    if (at(Tok::EndOfFile))
      break;
    if (atDeclaration()) {
      AfterDefinition |= atDefinition();
      Complained = false;
      parseDeclaration();
      continue;
    }
    if (atCloser()) {
      rejectStrayCloser();
      continue;
    }
    if (IsMain && !AfterDefinition) {
      parseStatementInto(Main);
      continue;
    }
    if (!std::exchange(Complained, true) &&
        error(peek().Loc, IsMain ? Diag::StatementAfterFunction
                                 : Diag::StatementInInclude) &&
        AfterDefinition && !FunctionsEndAtDone)
      if (const ast::Function &F = File.Functions.back(); !F.Body.empty())
        Diags.report(F.Body.back()->Loc, Diag::FunctionEndedHere, F.Name);
    Statements Misplaced;
    parseStatementInto(Misplaced);
  }
  if (IsMain)
    Program.Main = Program.Nodes.copy(Main);
}

std::optional<ast::Program> parse(SourceManager &Sources, const Options &Opts,
                                  Diagnostics &Diags) {
  std::vector<TokenizedFile> Files = preprocess(Sources, Opts, Diags);
  if (Files.empty() || Diags.hasTooManyErrors())
    return std::nullopt;

  // Built-in words give way to functions, wherever those are defined.
  FunctionNames Functions(Sources);
  for (const TokenizedFile &File : Files)
    declareFunctionsIn(File.Tokens, Functions);

  ast::Program Program;
  for (auto [ID, File] : enumerate(Files)) {
    // The names that the library happens to use do not order a program's.
    for (const Token &T : File.Tokens)
      if (T.is(Tok::Variable) && !Sources.isLibrary(ID))
        Program.Appearance.try_emplace(T.Text, Program.Appearance.size());
    Parser P(std::move(File), Functions, Program, Diags);
    P.parseFile(/*IsMain=*/ID == 0);
    if (P.gaveUp())
      return std::nullopt;
  }
  return Program;
}

} // namespace biplanc
