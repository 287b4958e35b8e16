//===- Excerpt.cpp - Showing a place in the source ------------------------===//

#include "Basic/Excerpt.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Unicode.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;

namespace biplanc {

/// Bytes shown on each side of the caret.
static constexpr size_t ExcerptReach = 120;

/// SourceMgr has carets too, but leaves them out of lines that are not ASCII.
void printExcerpt(raw_ostream &OS, const SourceManager &Sources,
                  SourceLoc Loc) {
  StringRef Line = Sources.lineText(Loc);
  size_t Offset = Loc.Spelling - Line.data();
  size_t Begin = Offset - std::min(Offset, ExcerptReach);
  size_t End = std::min(Line.size(), Offset + ExcerptReach);
  while (Begin && isContinuationByte(Line[Begin]))
    --Begin;
  while (End < Line.size() && isContinuationByte(Line[End]))
    ++End;

  auto Printable = [](StringRef Text) {
    std::string Result = Text.str();
    std::ranges::replace_if(
        Result, [](unsigned char C) { return C < ' ' || C == 0x7F; }, ' ');
    return Result;
  };
  std::string Before =
      (Begin ? "..." : "") + Printable(Line.slice(Begin, Offset));
  OS << Before << Printable(Line.slice(Offset, End))
     << (End < Line.size() ? "...\n" : "\n");

  int Width = sys::unicode::columnWidthUTF8(Before);
  OS.indent(Width >= 0 ? Width
                       : count_if(Before, std::not_fn(isContinuationByte)));
  WithColor(OS, raw_ostream::GREEN, /*Bold=*/true) << '^';
  OS << '\n';
}

} // namespace biplanc
