//===- Products.h - Keeping 16-bit products from LLVM -----------*- C++ -*-===//

#ifndef BIPLANC_TRANSFORMS_REMEDIES_PRODUCTS_H
#define BIPLANC_TRANSFORMS_REMEDIES_PRODUCTS_H

namespace llvm {
class Pass;
} // namespace llvm

namespace biplanc::avr {

/// For a chip with `mul`, after the last of LLVM's passes over IR.
llvm::Pass *createProductWriter();

} // namespace biplanc::avr

#endif
