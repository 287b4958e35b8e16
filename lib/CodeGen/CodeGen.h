//===- CodeGen.h - From a checked program to LLVM IR ------------*- C++ -*-===//

#ifndef BIPLANC_CODEGEN_CODEGEN_H
#define BIPLANC_CODEGEN_CODEGEN_H

#include "Basic/Options.h"
#include "Board/Board.h"
#include "Sema/Program.h"
#include <memory>

namespace llvm {
class Module;
} // namespace llvm

namespace biplanc::codegen {

struct CheckLog;

/// Emits the program as a module that is ready to be linked with \p Runtime,
/// from which it takes its target and the signatures of what it calls.
std::unique_ptr<llvm::Module>
emitProgram(const sema::Program &Program, const SourceManager &Sources,
            const Board &Target, const Options &Opts,
            const llvm::Module &Runtime, CheckLog *Log = nullptr);

/// With -g, describes the functions that have no source, once all are linked.
/// Code that was inlined into one would otherwise lose its lines.
void completeDebugInfo(llvm::Module &M);

/// Gives the constants of runtime/config.h their values.
void configureRuntime(llvm::Module &Runtime, const sema::Program &Program,
                      const Board &Target);

} // namespace biplanc::codegen

#endif
