//===- LargeObjects.h - Arrays of more than 32 KB on AVR --------*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_REMEDIES_LARGEOBJECTS_H
#define BIPLANC_TRANSFORMS_REMEDIES_LARGEOBJECTS_H

namespace llvm {
class GlobalVariable;
} // namespace llvm

namespace biplanc {

/// Whether \p G takes more than half of the address space.
bool isLargeObject(const llvm::GlobalVariable &G);

} // namespace biplanc

#endif
