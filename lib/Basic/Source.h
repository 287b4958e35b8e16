//===- Source.h - Source files and places in them ---------------*- C++ -*-===//

#ifndef BIPLANC_BASIC_SOURCE_H
#define BIPLANC_BASIC_SOURCE_H

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/SourceMgr.h"
#include <string>
#include <vector>

namespace biplanc {

/// Files are numbered in the order in which they are read; the main file is 0.
using FileID = unsigned;

/// Where a token is spelt, and the use of a macro that put it here, if any.
struct SourceLoc {
  const char *Spelling = nullptr;
  unsigned ExpansionID = 0;

  explicit operator bool() const { return Spelling; }
};

struct Expansion {
  llvm::StringRef Macro;
  SourceLoc Use;
};

struct SourcePosition {
  FileID File;
  unsigned Line;
  /// In characters, from 1.
  unsigned Column;
};

class SourceManager {
public:
  FileID addFile(llvm::StringRef Path, llvm::StringRef Text,
                 SourceLoc IncludedAt = {}, bool IsLibrary = false);
  unsigned fileCount() const { return Buffers.getNumBuffers(); }
  llvm::StringRef path(FileID File) const;
  llvm::StringRef text(FileID File) const;
  SourceLoc includedAt(FileID File) const;
  /// Whether it is the standard library's, and not one of the program's own.
  bool isLibrary(FileID File) const { return FromLibrary[File]; }
  bool isInLibrary(SourceLoc Loc) const {
    return isLibrary(fileOf(outermost(Loc)));
  }

  /// Gives the ExpansionID for the tokens of one use of a macro.
  unsigned addExpansion(llvm::StringRef Macro, SourceLoc Use);
  const Expansion &expansion(SourceLoc Loc) const {
    return Expansions[Loc.ExpansionID - 1];
  }

  /// The place in the program's own text: for a macro, its outermost use.
  SourceLoc outermost(SourceLoc Loc) const;

  FileID fileOf(SourceLoc Loc) const;
  unsigned lineOf(SourceLoc Loc) const;
  /// Of the place in the program's own text.
  uint32_t siteOf(SourceLoc Loc) const;
  SourcePosition positionOf(SourceLoc Loc) const;
  /// The whole line on which \p Loc is spelt, without its end.
  llvm::StringRef lineText(SourceLoc Loc) const;

private:
  llvm::SourceMgr Buffers;
  std::vector<bool> FromLibrary;
  std::vector<Expansion> Expansions;
};

/// Whether \p Byte continues a character in UTF-8.
inline bool isContinuationByte(char Byte) { return (Byte & 0xC0) == 0x80; }

} // namespace biplanc

#endif
