//===- JUnit.h - The tests' results, as CI servers read them ----*- C++ -*-===//

#ifndef BIPLANC_TOOLS_BIPLANC_JUNIT_H
#define BIPLANC_TOOLS_BIPLANC_JUNIT_H

#include "llvm/ADT/ArrayRef.h"
#include <string>

namespace biplanc {

struct TestResult {
  std::string Name;
  bool HasPassed = false;
  /// What the run has written to standard error.
  std::string Messages = {};
};

std::string asJUnit(llvm::ArrayRef<TestResult> Results);

} // namespace biplanc

#endif
