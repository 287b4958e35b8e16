//===- Escapes.h - Backslashes in literals ----------------------*- C++ -*-===//

#ifndef BIPLANC_SYNTAX_ESCAPES_H
#define BIPLANC_SYNTAX_ESCAPES_H

#include "Basic/Diagnostics.h"

namespace biplanc {

/// What a backslash and \p C stand for.
char unescape(char C);

/// The bytes that a string literal stands for.
std::string decodeStringLiteral(llvm::StringRef Spelling);

/// About the first in a string's \p Text that C would read otherwise.
void warnAboutEscapes(llvm::StringRef Text, Diagnostics &Diags);

} // namespace biplanc

#endif
