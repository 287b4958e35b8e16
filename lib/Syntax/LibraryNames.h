//===- LibraryNames.h - Which library file has a name -----------*- C++ -*-===//

#ifndef BIPLANC_SYNTAX_LIBRARYNAMES_H
#define BIPLANC_SYNTAX_LIBRARYNAMES_H

#include "llvm/ADT/StringRef.h"
#include <string>

namespace biplanc {

/// Says which file to include for a function or macro of the standard library.
/// It is empty for any other name.
std::string adviceOnLibraryName(llvm::StringRef Name);

} // namespace biplanc

#endif
