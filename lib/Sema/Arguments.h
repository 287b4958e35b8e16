//===- Arguments.h - The constants that reach some operands -----*- C++ -*-===//

#ifndef BIPLANC_SEMA_ARGUMENTS_H
#define BIPLANC_SEMA_ARGUMENTS_H

#include "Sema/Program.h"
#include <set>

namespace biplanc::sema {

/// A value for each operand, or none where it may be anything.
using OperandValues = llvm::SmallVector<std::optional<int64_t>, 3>;

/// Every way in which the operands can go together. One that is a parameter is
/// followed back through the calls of its function.
std::set<OperandValues> findValuesOf(ExprList Operands, const Program &Checked);

} // namespace biplanc::sema

#endif
