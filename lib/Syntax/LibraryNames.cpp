//===- LibraryNames.cpp - Which library file has a name -------------------===//

#include "Syntax/LibraryNames.h"
#include "Basic/Encoding.h"
#include "Basic/Installation.h"
#include "Syntax/Lexer.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace biplanc {

static void addPublicNames(StringRef Path, StringRef Text,
                           StringMap<std::string> &FileOf) {
  Lexer Lex(Text);
  Token Previous;
  for (Token T = Lex.next(); !T.is(Tok::EndOfFile);
       Previous = std::exchange(T, Lex.next()))
    if (T.is(Tok::Function, Tok::Macro) && !Previous.isName("private"))
      FileOf[Lex.next().Text] = sys::path::filename(Path);
}

static StringMap<std::string> readLibrary() {
  StringMap<std::string> FileOf;
  std::error_code EC;
  for (sys::fs::directory_iterator It(sharedPath("stdlib"), EC), End;
       It != End && !EC; It.increment(EC))
    if (std::optional Text = expectedToOptional(readTextFile(It->path())))
      addPublicNames(It->path(), *Text, FileOf);
  return FileOf;
}

std::string adviceOnLibraryName(StringRef Name) {
  static const StringMap<std::string> FileOf = readLibrary();
  std::string File = FileOf.lookup(Name);
  return File.empty() ? File : "add 'include \"" + File + "\"'";
}

} // namespace biplanc
