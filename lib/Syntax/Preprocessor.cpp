//===- Preprocessor.cpp - Includes and macros -----------------------------===//

#include "Syntax/Preprocessor.h"
#include "Basic/Encoding.h"
#include "Basic/Installation.h"
#include "Basic/Limits.h"
#include "Basic/Spelling.h"
#include "Syntax/Lexer.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace biplanc {
namespace {

struct Macro {
  Token Name;
  std::vector<Token> Body;
  enum : uint8_t { Unvisited, Visiting, Visited } State = Unvisited;
  /// How many macros deep its expansion goes.
  unsigned Depth = 0;
};

class Preprocessor {
public:
  Preprocessor(SourceManager &Sources, const Options &Opts, Diagnostics &Diags)
      : Sources(Sources), Opts(Opts), Diags(Diags) {}
  std::vector<TokenizedFile> run();

private:
  void readFile(FileID File);
  void define(SourceLoc Directive, ArrayRef<Token> Line);
  void include(const Token &Name, FileID From);
  std::vector<std::string> searchFolders(StringRef Name, FileID From) const;
  void reportMissingFile(const Token &Name, ArrayRef<std::string> Folders);

  Macro *macroNamedBy(const Token &T);
  void checkForCycles(Macro &M, unsigned Depth);
  void expand(Token T, std::vector<Token> &Out);

  template <typename... Ts> void fail(SourceLoc Loc, Diag Kind, Ts &&...Args) {
    Diags.report(Loc, Kind, std::forward<Ts>(Args)...);
    Failed = true;
  }

  SourceManager &Sources;
  const Options &Opts;
  Diagnostics &Diags;
  std::vector<TokenizedFile> Files;
  DenseSet<FileID> Undecided;
  DenseSet<sys::fs::UniqueID> Seen;
  MapVector<StringRef, Macro> Macros;
  size_t SourceBytes = Sources.text(0).size();
  unsigned ExpandedTokens = 0;
  /// A macro at the start of a line hands that place to what it expands to.
  bool LineStartPending = false;
  bool Failed = false;
};

} // namespace

void Preprocessor::readFile(FileID File) {
  std::optional<EditionChoice> Choice;
  if (File == 0 && Opts.MainEdition)
    Choice = {*Opts.MainEdition, {}};
  else if (!(Choice = findEditionMark(Sources.text(File))))
    Undecided.insert(File);
  Files.push_back({Choice.value_or(EditionChoice()), {}});

  // Growing by steps would take most of the time that the largest file may.
  Files[File].Tokens.reserve(Sources.text(File).size() + 1);
  Lexer Lex(Sources.text(File), Files[File].Choice, Opts.IntBits, Diags);
  Token T = Lex.next();
  while (!T.is(Tok::EndOfFile)) {
    Token First = std::exchange(T, Lex.next());
    if (First.is(Tok::Macro)) {
      std::vector<Token> Line;
      for (; !T.StartsLine && !T.is(Tok::EndOfFile); T = Lex.next())
        Line.push_back(T);
      define(First.Loc, Line);
      if (!Line.empty())
        Files[File].Macros.push_back(Line[0].Text);
    } else if (!First.is(Tok::Include)) {
      Files[File].Tokens.push_back(First);
    } else if (T.is(Tok::StringLiteral)) {
      include(std::exchange(T, Lex.next()), File);
      T.StartsLine |= First.StartsLine;
    } else if (T.is(Tok::Invalid)) {
      // The lexer has said what is wrong with the name.
      Failed = true;
    } else {
      fail(First.Loc, Diag::IncludeWithoutName);
    }
  }
  Files[File].Tokens.push_back(T);
}

/// Whether the line has the form `NAME(x ...) ... x`, as it would in C.
static bool hasParameters(ArrayRef<Token> Line) {
  return Line.size() > 4 && Line[1].is(Tok::LeftParen) && Line[1].Touches &&
         Line[2].is(Tok::Name) && any_of(Line[2].Text, isLower) &&
         Line[3].is(Tok::RightParen, Tok::Comma) &&
         any_of(Line.drop_front(4),
                [&](const Token &T) { return T.isName(Line[2].Text); });
}

void Preprocessor::define(SourceLoc Directive, ArrayRef<Token> Line) {
  if (Line.empty() || !Line[0].is(Tok::Name) || any_of(Line[0].Text, isLower))
    return fail(Line.empty() ? Directive : Line[0].Loc, Diag::BadMacroName);
  if (hasParameters(Line))
    return fail(Line[1].Loc, Diag::MacroWithParameters);
  auto [It, IsNew] =
      Macros.insert({Line[0].Text, {Line[0], Line.drop_front()}});
  if (!IsNew) {
    Diags.report(Line[0].Loc, Diag::Redefinition, Line[0].Text);
    Diags.report(It->second.Name.Loc, Diag::FirstDefinition);
  }
}

std::vector<std::string> Preprocessor::searchFolders(StringRef Name,
                                                     FileID From) const {
  std::vector<std::string> Folders;
  if (sys::path::is_relative(Name))
    Folders.emplace_back(sys::path::parent_path(Sources.path(From)));
  append_range(Folders, Opts.IncludeFolders);
  Folders.push_back(sharedPath("stdlib"));
  return Folders;
}

void Preprocessor::include(const Token &NameToken, FileID From) {
  std::string Written = decodeStringLiteral(NameToken.Text);
  StringRef Name = Written;
  std::vector<std::string> Folders = searchFolders(Name, From);
  // The interpreter's library lives there, and its users write the full path.
  if (Name.starts_with("/usr/local/BIPLAN/") && !sys::fs::exists(Name))
    Name = sys::path::filename(Name);
  if (sys::path::is_absolute(Name))
    Folders = {""};

  for (StringRef Folder : Folders) {
    SmallString<128> Path = Folder;
    sys::path::append(Path, Name);
    sys::fs::UniqueID ID;
    if (sys::fs::getUniqueID(Path, ID) ||
        sys::fs::equivalent(Path, Sources.path(From)))
      continue;
    if (!Seen.insert(ID).second)
      return;
    if (SourceBytes > limits::SourceBytes)
      return;
    if (Sources.fileCount() == limits::SourceFiles)
      return fail(NameToken.Loc, Diag::TooManyFiles, limits::SourceFiles);
    Expected<std::string> Text = readTextFile(Path);
    if (!Text)
      return fail(NameToken.Loc, Diag::UnreadableInclude, Path,
                  toString(Text.takeError()));
    if ((SourceBytes += Text->size()) > limits::SourceBytes)
      return fail(NameToken.Loc, Diag::TooMuchSource,
                  limits::SourceBytes >> 20);
    return readFile(Sources.addFile(Path, *Text, NameToken.Loc));
  }
  reportMissingFile(NameToken, Folders);
}

void Preprocessor::reportMissingFile(const Token &NameToken,
                                     ArrayRef<std::string> Folders) {
  std::string Name = decodeStringLiteral(NameToken.Text);
  StringRef Own =
      sys::path::filename(Sources.path(Sources.fileOf(NameToken.Loc)));
  // The endings are left out, or they would make any two names look alike.
  SpellingGuess Guess(sys::path::stem(Name));
  std::string Hint = "; put it beside this file, or name its folder with -I";
  for (const std::string &Folder : Folders) {
    std::error_code EC;
    for (sys::fs::directory_iterator It(Folder.empty() ? "." : Folder, EC), End;
         It != End && !EC; It.increment(EC)) {
      StringRef File = sys::path::filename(It->path());
      if (File == Own || !(File.ends_with(".biplan") || File.ends_with(".bpl")))
        continue;
      Guess.consider(sys::path::stem(File));
      if (Guess.best() == sys::path::stem(File))
        Hint = ("; did you mean '" + File + "'?").str();
    }
  }
  fail(NameToken.Loc, Diag::MissingInclude, Name, Hint);
}

Macro *Preprocessor::macroNamedBy(const Token &T) {
  auto *It = T.is(Tok::Name) ? Macros.find(T.Text) : Macros.end();
  return It == Macros.end() ? nullptr : &It->second;
}

void Preprocessor::checkForCycles(Macro &M, unsigned Depth) {
  M.State = Macro::Visiting;
  for (const Token &T : M.Body) {
    Macro *Inner = macroNamedBy(T);
    if (!Inner || Failed)
      continue;
    if (Inner->State == Macro::Visiting)
      return fail(T.Loc, Diag::MacroCycle, T.Text);
    if (Depth + Inner->Depth >= limits::Nesting)
      return fail(T.Loc, Diag::NestedTooDeeply, limits::Nesting);
    if (Inner->State == Macro::Unvisited)
      checkForCycles(*Inner, Depth + 1);
    M.Depth = std::max(M.Depth, Inner->Depth + 1);
  }
  M.State = Macro::Visited;
}

void Preprocessor::expand(Token T, std::vector<Token> &Out) {
  LineStartPending |= T.StartsLine;
  const Macro *M = macroNamedBy(T);
  if (!M) {
    T.StartsLine = std::exchange(LineStartPending, false);
    return Out.push_back(T);
  }
  if (Failed)
    return;
  if ((ExpandedTokens += M->Body.size()) > limits::ExpandedTokens)
    return fail(Sources.outermost(T.Loc), Diag::TooMuchExpansion,
                limits::ExpandedTokens);

  unsigned ID = Sources.addExpansion(T.Text, T.Loc);
  for (const Token &Spelt : M->Body) {
    Token Inner = Spelt;
    Inner.Loc.ExpansionID = ID;
    Inner.Indent = T.Indent;
    if (&Spelt == M->Body.data())
      Inner.Touches = T.Touches;
    expand(Inner, Out);
  }
}

std::vector<TokenizedFile> Preprocessor::run() {
  if (sys::fs::UniqueID ID; !sys::fs::getUniqueID(Sources.path(0), ID))
    Seen.insert(ID);
  readFile(0);
  for (auto &[Name, M] : Macros)
    if (M.State == Macro::Unvisited)
      checkForCycles(M, 1);

  for (auto [ID, File] : enumerate(Files)) {
    if (!Macros.empty()) {
      std::vector<Token> Written = std::exchange(File.Tokens, {});
      File.Tokens.reserve(std::min(2 * Written.size(),
                                   Written.size() + limits::ExpandedTokens));
      for (const Token &T : Written)
        expand(T, File.Tokens);
    }
    if (Undecided.contains(ID))
      File.Choice = chooseEdition(File.Tokens, Sources.path(ID));
  }
  if (Failed)
    Files.clear();
  return std::move(Files);
}

std::vector<TokenizedFile> preprocess(SourceManager &Sources,
                                      const Options &Opts, Diagnostics &Diags) {
  return Preprocessor(Sources, Opts, Diags).run();
}

} // namespace biplanc
