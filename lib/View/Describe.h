//===- Describe.h - The parts, as the page is told of them ------*- C++ -*-===//
//
// tools/biplanc-view/page/state.ts has the same shapes.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_VIEW_DESCRIBE_H
#define BIPLANC_VIEW_DESCRIBE_H

#include "Bench/File/BenchFile.h"
#include "llvm/Support/JSON.h"

namespace biplanc::view {

llvm::json::Array describeParts(const bench::BenchFile &File);

/// JSON holds only UTF-8, and a program may print anything.
std::string asUTF8(llvm::StringRef Bytes);

/// Drops the start of \p Text once it has grown well past \p Kept bytes.
void keepEnd(std::string &Text, size_t Kept);

} // namespace biplanc::view

#endif
