//===- Bytewise.h - biplanc's own code generator for AVR --------*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_BYTEWISE_BYTEWISE_H
#define BIPLANC_TRANSFORMS_BYTEWISE_BYTEWISE_H

namespace llvm {
class TargetPassConfig;
} // namespace llvm

namespace biplanc::bytewise {

/// Has it take the place of LLVM's selector and allocator in every function
/// that it can compile.
void addPasses(llvm::TargetPassConfig &Config, bool SavesTime);

} // namespace biplanc::bytewise

#endif
