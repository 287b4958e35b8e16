//===- Source.cpp - Source files and places in them -----------------------===//

#include "Basic/Source.h"
#include "Basic/SourceMap.h"
#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace biplanc {

// SourceMgr counts its buffers from 1.

FileID SourceManager::addFile(StringRef Path, StringRef Text,
                              SourceLoc IncludedAt, bool IsLibrary) {
  FromLibrary.push_back(IsLibrary);
  return Buffers.AddNewSourceBuffer(
             MemoryBuffer::getMemBufferCopy(Text, Path),
             SMLoc::getFromPointer(IncludedAt.Spelling)) -
         1;
}

StringRef SourceManager::path(FileID File) const {
  return Buffers.getMemoryBuffer(File + 1)->getBufferIdentifier();
}

StringRef SourceManager::text(FileID File) const {
  return Buffers.getMemoryBuffer(File + 1)->getBuffer();
}

SourceLoc SourceManager::includedAt(FileID File) const {
  return {Buffers.getParentIncludeLoc(File + 1).getPointer()};
}

unsigned SourceManager::addExpansion(StringRef Macro, SourceLoc Use) {
  Expansions.push_back({Macro, Use});
  return Expansions.size();
}

SourceLoc SourceManager::outermost(SourceLoc Loc) const {
  while (Loc.ExpansionID)
    Loc = expansion(Loc).Use;
  return Loc;
}

FileID SourceManager::fileOf(SourceLoc Loc) const {
  return Buffers.FindBufferContainingLoc(SMLoc::getFromPointer(Loc.Spelling)) -
         1;
}

unsigned SourceManager::lineOf(SourceLoc Loc) const {
  return Buffers.getBufferInfo(fileOf(Loc) + 1).getLineNumber(Loc.Spelling);
}

uint32_t SourceManager::siteOf(SourceLoc Loc) const {
  Loc = outermost(Loc);
  return site::of(fileOf(Loc), lineOf(Loc));
}

SourcePosition SourceManager::positionOf(SourceLoc Loc) const {
  unsigned Before = std::count_if(lineText(Loc).data(), Loc.Spelling,
                                  std::not_fn(isContinuationByte));
  return {fileOf(Loc), lineOf(Loc), Before + 1};
}

StringRef SourceManager::lineText(SourceLoc Loc) const {
  StringRef Text = text(fileOf(Loc));
  size_t Offset = Loc.Spelling - Text.data();
  return Text.slice(Text.rfind('\n', Offset) + 1, Text.find('\n', Offset));
}

} // namespace biplanc
