//===- Buffers.h - Strings, as the IR shows them ----------------*- C++ -*-===//

#ifndef BIPLANC_PROVE_BUFFERS_H
#define BIPLANC_PROVE_BUFFERS_H

#include "Sema/Program.h"
#include "llvm/IR/Module.h"

namespace biplanc::prove {

/// As against the runtime's, whose arrays of bytes are no strings.
bool isProgramFunction(const llvm::Function &F);

/// Of runtime/core/text.c. An Append or a Copy leaves the text open, and code
/// always ends it before that text is read.
enum class TextFunction : uint8_t {
  None,
  Length,
  Read,
  Append,
  AppendByte,
  ClearFrom,
  Copy,
  PutNumber,
};

/// What \p U calls, if it is a call.
TextFunction textFunctionOf(const llvm::User &U);

/// Leaves them only as declarations, so they cannot be inlined or changed.
void sealTextFunctions(llvm::Module &M);
llvm::Function &sealedTextLength(llvm::Module &M);

/// Those that only their own address leads to, and that no handler shares.
std::vector<llvm::Value *> findKnownBuffers(llvm::Module &M,
                                            const sema::Program &Program);

/// The longest text that \p Text can point to, by the size of its storage.
std::optional<uint64_t> roomAt(const llvm::Value &Text);

} // namespace biplanc::prove

#endif
