//===- Runners.h - The ways to run an image ---------------------*- C++ -*-===//

#ifndef BIPLANC_EMULATE_RUNNERS_H
#define BIPLANC_EMULATE_RUNNERS_H

#include "Emulate/Run.h"

namespace biplanc {

/// Each is runImage() for one value of Board::Emulator.
/// @{
llvm::Expected<ExitStatus> runNatively(const Board &Target,
                                       const RunRequest &Request,
                                       bench::Bench &Wired);
llvm::Expected<ExitStatus> runInSimavr(const Board &Target,
                                       const RunRequest &Request,
                                       bench::Bench &Wired);
llvm::Expected<ExitStatus>
runInQemu(const Board &Target, const RunRequest &Request, bench::Bench &Wired);
llvm::Expected<ExitStatus> runInRp2040js(const Board &Target,
                                         const RunRequest &Request,
                                         bench::Bench &Wired);
/// @}

} // namespace biplanc

#endif
