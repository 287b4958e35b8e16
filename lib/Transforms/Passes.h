//===- Passes.h - biplanc's own passes --------------------------*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_PASSES_H
#define BIPLANC_TRANSFORMS_PASSES_H

#include "llvm/IR/PassManager.h"
#include "llvm/Support/Error.h"

namespace llvm {
class TargetMachine;
} // namespace llvm

namespace biplanc {

#define PASS(Class, Name)                                                      \
  struct Class##Pass : llvm::PassInfoMixin<Class##Pass> {                      \
    static llvm::PreservedAnalyses run(llvm::Module &M,                        \
                                       llvm::ModuleAnalysisManager &Analyses); \
  };
#include "Transforms/Passes.def"

/// A module has this flag if flash matters more than cycles.
inline constexpr const char *SavesRoomFlag = "saves-room";
/// With this one, `specialise-pins` does nothing.
inline constexpr const char *SharesPinFunctionsFlag = "shares-pin-functions";

/// Runs a pipeline of LLVM's passes and these, written as `opt` takes it.
llvm::Error runPipeline(llvm::StringRef Pipeline, llvm::Module &M,
                        llvm::TargetMachine *Machine = nullptr);

inline llvm::PreservedAnalyses preservedUnless(bool Changed) {
  return Changed ? llvm::PreservedAnalyses::none()
                 : llvm::PreservedAnalyses::all();
}

} // namespace biplanc

#endif
