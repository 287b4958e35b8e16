//===- CDeclarations.h - BIPLAN's functions as C sees them ------*- C++ -*-===//

#ifndef BIPLANC_CODEGEN_CDECLARATIONS_H
#define BIPLANC_CODEGEN_CDECLARATIONS_H

#include "Basic/Options.h"
#include "Sema/Program.h"

namespace biplanc::codegen {

/// The prototype of an `extern` or exported function, without a semicolon.
std::string cPrototype(const sema::Function &F, const Options &Opts);

/// A header, to be saved as \p FileName, that declares the exported functions.
std::string cHeader(const sema::Program &Program, const Options &Opts,
                    llvm::StringRef FileName);

/// Whether \p Text is such a header.
bool isCHeader(llvm::StringRef Text);

} // namespace biplanc::codegen

#endif
