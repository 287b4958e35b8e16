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

/// The same for one operand, as the constants where they are written. Nothing
/// if it may be anything else.
std::optional<llvm::SmallVector<const Constant *>>
findConstantsOf(const Expr *Operand, const Program &Checked);

/// The constants that count as written in the place of \p Pin: itself, or those
/// that the program passes to a driver. A function of the program's own
/// may well choose by another argument what it does with a pin.
llvm::SmallVector<const Constant *> findNamedPins(const Expr *Pin,
                                                  const Program &Checked);

} // namespace biplanc::sema

#endif
