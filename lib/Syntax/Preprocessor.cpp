//===- Preprocessor.cpp - Reading a program's files -----------------------===//

#include "Syntax/Preprocessor.h"
#include "Basic/Encoding.h"
#include "Basic/Installation.h"
#include "Basic/Limits.h"
#include "Basic/Spelling.h"
#include "Syntax/Escapes.h"
#include "Syntax/Lexer.h"
#include "Syntax/Macros.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace biplanc {
namespace {

/// A `macro` line. It is defined once the program's functions are known, as one
/// of them may be named `private`.
struct MacroLine {
  FileID File;
  SourceLoc Directive;
  std::vector<Token> Tokens;
  /// Where the `private` before it is among its file's tokens, if there is one.
  std::optional<size_t> PrivateAt;
};

class Preprocessor {
public:
  Preprocessor(SourceManager &Sources, const Options &Opts, Diagnostics &Diags)
      : Sources(Sources), Opts(Opts), Diags(Diags) {}
  std::vector<TokenizedFile> run();

private:
  void readFile(FileID File);
  void noteMacro(const Token &Directive, std::vector<Token> Line, FileID File);
  void defineMacros(Macros &Defined, const FunctionNames &Functions);
  void include(const Token &Name, FileID From);
  std::vector<std::string> searchFolders(StringRef Name, FileID From) const;
  void reportMissingFile(const Token &Name, ArrayRef<std::string> Folders);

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
  std::vector<MacroLine> MacroLines;
  size_t SourceBytes = Sources.text(0).size();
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
  std::vector<Directive> Directives;
  Lexer Lex(Sources.text(File), Files[File].Choice, Opts.IntBits, Diags,
            Directives);
  Token T = Lex.next();
  while (!T.is(Tok::EndOfFile)) {
    Token First = std::exchange(T, Lex.next());
    if (First.is(Tok::Macro)) {
      std::vector<Token> Line;
      for (; !T.StartsLine && !T.is(Tok::EndOfFile); T = Lex.next())
        Line.push_back(T);
      noteMacro(First, std::move(Line), File);
    } else if (First.is(Tok::Directive)) {
      // Carrying on without it would only blame the lines that need it.
      if (std::optional<Directive> D = Directive::parse(First.Text))
        fail(D->Loc, Diag::NoSuchDirective, D->word(), D->translation());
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
  Files[File].Directives = std::move(Directives);
}

void Preprocessor::noteMacro(const Token &Directive, std::vector<Token> Line,
                             FileID File) {
  ArrayRef<Token> Before = Files[File].Tokens;
  std::optional<size_t> PrivateAt;
  if (!Directive.StartsLine && !Before.empty() &&
      Before.back().isName("private"))
    PrivateAt = Before.size() - 1;
  MacroLines.push_back({File, Directive.Loc, std::move(Line), PrivateAt});
}

void Preprocessor::defineMacros(Macros &Defined,
                                const FunctionNames &Functions) {
  for (const MacroLine &Line : MacroLines) {
    bool IsPrivate =
        Line.PrivateAt && !Functions.find("private", Line.Directive);
    TokenizedFile &File = Files[Line.File];
    // The word has done its work, and leaves an empty statement.
    if (IsPrivate)
      File.Tokens[*Line.PrivateAt].Kind = Tok::Semicolon;
    if (!Line.Tokens.empty())
      (IsPrivate ? File.PrivateMacros : File.Macros)
          .push_back(Line.Tokens.front().Text);
    Defined.define(Line.Directive, Line.Tokens, IsPrivate);
  }
  Defined.checkForCycles();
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
    bool IsLibrary = sys::fs::equivalent(
        Path, sharedPath("stdlib/" + sys::path::filename(Path)));
    return readFile(Sources.addFile(Path, *Text, NameToken.Loc, IsLibrary));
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

std::vector<TokenizedFile> Preprocessor::run() {
  if (sys::fs::UniqueID ID; !sys::fs::getUniqueID(Sources.path(0), ID))
    Seen.insert(ID);
  readFile(0);

  FunctionNames Functions(Sources);
  for (const TokenizedFile &File : Files)
    declareFunctionsIn(File.Tokens, Functions);
  for (const MacroLine &Line : MacroLines)
    declareFunctionsIn(Line.Tokens, Functions);
  Macros Defined(Sources, Diags, Functions);
  defineMacros(Defined, Functions);
  if (Failed)
    return {};

  for (auto [ID, File] : enumerate(Files)) {
    Defined.expand(File.Tokens);
    if (Undecided.contains(ID))
      File.Choice = chooseEdition(File.Tokens, Sources.path(ID));
  }
  if (Defined.failed())
    return {};
  return std::move(Files);
}

std::vector<TokenizedFile> preprocess(SourceManager &Sources,
                                      const Options &Opts, Diagnostics &Diags) {
  return Preprocessor(Sources, Opts, Diags).run();
}

} // namespace biplanc
