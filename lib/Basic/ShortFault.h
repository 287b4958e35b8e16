//===- ShortFault.h - A run-time error as a board prints it -----*- C++ -*-===//

#ifndef BIPLANC_BASIC_SHORTFAULT_H
#define BIPLANC_BASIC_SHORTFAULT_H

#include "Basic/Fault.h"
#include "Basic/SourceMap.h"
#include <optional>

namespace biplanc {

/// What bp_print_fault() has written.
struct ShortFault {
  Fault Kind = Fault::System;
  unsigned Line = 0;
  unsigned File = 0;

  static std::optional<ShortFault> parse(llvm::StringRef Text);
  /// Prints it in full on standard error.
  void report(const SourceMap &Sources) const;
};

} // namespace biplanc

#endif
