//===- BenchFile.cpp - Reading a bench file -------------------------------===//

#include "Bench/File/Readers.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace biplanc::bench {

static constexpr std::array<StringRef, 7> Keywords = {
    "board", "program", "part", "set", "expect", "wait", "type"};
static constexpr size_t KeywordsOfHeading = 3;

static bool startsWithAny(const Line &L, ArrayRef<StringRef> Words) {
  return any_of(Words,
                [&](StringRef Keyword) { return L.first().is(Keyword); });
}

BenchFile::BenchFile(StringRef Path, StringRef Text) : Path(Path) {
  for (StringRef Row : split(Sources.text(Sources.addFile(Path, Text)), '\n')) {
    if (Diags.hasTooManyErrors())
      break;
    Line L(Row, Diags);
    if (L.isEmpty())
      continue;
    if (const Word &First = L.first(); !startsWithAny(L, Keywords))
      L.reject(First.loc(), Diag::NoSuchBenchLine, First.Spelling,
               suggest(First.Spelling, Keywords, "start it with one of "));
    else
      Lines.push_back(std::move(L));
  }
}

Line *BenchFile::findLine(StringRef Keyword) {
  Line *Found = nullptr;
  for (Line &L : Lines) {
    if (!L.first().is(Keyword))
      continue;
    if (Found)
      L.reject(L.first().loc(), Diag::BenchLineTwice, Keyword);
    else
      Found = &L;
  }
  return Found;
}

std::string BenchFile::besideFile(StringRef Name) const {
  SmallString<128> Whole(
      sys::path::is_absolute(Name) ? "" : sys::path::parent_path(Path));
  sys::path::append(Whole, Name);
  return Whole.str().str();
}

std::optional<Board> BenchFile::readBoard() {
  Line *L = findLine("board");
  if (!L)
    return expectedToOptional(loadBoard("host"));
  L->setUsage("board NAME");
  const Word *Name = L->take("a board");
  if (!L->finish())
    return std::nullopt;
  Expected<Board> Named =
      loadBoard(isBoardPath(Name->Text) ? besideFile(Name->Text)
                                        : StringRef(Name->Text).lower());
  if (!Named)
    return L->reject(Name->loc(), Diag::BadBenchBoard,
                     toString(Named.takeError()));
  return std::move(*Named);
}

std::vector<std::string> BenchFile::readProgram() {
  Line *L = findLine("program");
  if (!L) {
    std::string Stem = besideFile(sys::path::stem(Path));
    bool IsShort =
        !sys::fs::exists(Stem + ".biplan") && sys::fs::exists(Stem + ".bpl");
    return {Stem + (IsShort ? ".bpl" : ".biplan")};
  }
  constexpr StringRef Usage = "program FILE [C, .o or .a files]";
  L->setUsage(Usage.str());
  std::vector<std::string> Files;
  while (Files.empty() || !L->isAtEnd()) {
    const Word *Name = L->take("a file");
    if (!Name)
      break;
    if (!Files.empty() &&
        !is_contained({".c", ".o", ".a"}, sys::path::extension(Name->Text)))
      L->reject(Name->loc(), Diag::BenchWordIsExtra, Name->Spelling, Usage);
    if (!sys::fs::exists(Files.emplace_back(besideFile(Name->Text))))
      L->reject(Name->loc(), Diag::NoBenchProgram, Files.back());
  }
  return Files;
}

void BenchFile::wire(Bench &Wired) {
  // Every part is there from the start, wherever its line stands.
  for (Line &L : Lines)
    if (L.first().is("part") && !Diags.hasTooManyErrors())
      readPart(L, Wired, Parts);
  for (Line &L : Lines)
    if (startsWithAny(L, ArrayRef(Keywords).drop_front(KeywordsOfHeading)) &&
        !Diags.hasTooManyErrors())
      addStep(L, Wired, Wired.Steps);
}

static bool isAct(const Line &L) { return startsWithAny(L, {"set", "type"}); }

void BenchFile::addStep(Line &L, Bench &Wired, Script &Steps) {
  readStep(L, Wired, Parts, Steps);
  if (isAct(L) && L.isRead())
    Steps.act([this, Text = L.text()] {
      if (OnAct)
        OnAct(Text);
    });
}

std::vector<StringRef> BenchFile::heading() const {
  std::vector<StringRef> Texts;
  for (const Line &L : Lines)
    if (startsWithAny(L, ArrayRef(Keywords).take_front(KeywordsOfHeading)))
      Texts.push_back(L.text());
  return Texts;
}

bool BenchFile::act(Bench &Wired, StringRef Text) {
  SourceManager Own;
  Diagnostics Mistakes(Own, Opts);
  Line L(Own.text(Own.addFile(Path, Text.split('\n').first)), Mistakes);
  if (L.isEmpty() || !isAct(L))
    return false;
  Script Steps(Wired.Around.Timeline);
  addStep(L, Wired, Steps);
  Steps.proceed();
  return L.isRead();
}

bool BenchFile::reportMistakes(raw_ostream &OS) {
  Diags.flush(OS);
  return Diags.hasErrors();
}

void BenchFile::reportFailure(raw_ostream &OS, SourceLoc Loc, StringRef What) {
  Diagnostics OfRun(Sources, Opts);
  OfRun.report(Loc, Diag::BenchFailure, What);
  OfRun.flush(OS);
}

} // namespace biplanc::bench
