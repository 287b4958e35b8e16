//===- ForeignWords.h - What people bring from other languages --*- C++ -*-===//

#ifndef BIPLANC_SYNTAX_FOREIGNWORDS_H
#define BIPLANC_SYNTAX_FOREIGNWORDS_H

#include "llvm/ADT/StringRef.h"

namespace biplanc {

// Each gives an empty text for a word that it does not know. The first two
// ignore case.

/// BIPLAN's keyword for the same thing.
llvm::StringRef translateWord(llvm::StringRef Word);

/// What to do about a word that no one keyword replaces.
llvm::StringRef adviceOnWord(llvm::StringRef Word);

/// The same for a name that Arduino defines.
llvm::StringRef adviceOnConstant(llvm::StringRef Name);

} // namespace biplanc

#endif
