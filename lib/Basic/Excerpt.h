//===- Excerpt.h - Showing a place in the source ----------------*- C++ -*-===//

#ifndef BIPLANC_BASIC_EXCERPT_H
#define BIPLANC_BASIC_EXCERPT_H

#include "Basic/Source.h"

namespace biplanc {

/// Prints the line on which \p Loc is spelt, and a caret under the place.
void printExcerpt(llvm::raw_ostream &OS, const SourceManager &Sources,
                  SourceLoc Loc);

} // namespace biplanc

#endif
