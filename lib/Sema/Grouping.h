//===- Grouping.h - Warning where C would group differently -----*- C++ -*-===//

#ifndef BIPLANC_SEMA_GROUPING_H
#define BIPLANC_SEMA_GROUPING_H

#include "Syntax/AST.h"

namespace biplanc::sema {

/// What has to go with an offer of `and` or `or`, unless both sides are 0 or 1.
inline constexpr const char *NegativeSides =
    ", with '!= 0' after a side that can be negative";

/// Looks at \p E and its own operands only.
void warnAboutGrouping(const ast::Binary &E, Diagnostics &Diags);
void warnAboutGrouping(const ast::Unary &E, Diagnostics &Diags);
void warnAboutGrouping(const ast::System &E, Diagnostics &Diags);

} // namespace biplanc::sema

#endif
