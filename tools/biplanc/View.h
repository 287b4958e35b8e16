//===- View.h - biplanc run --view ------------------------------*- C++ -*-===//

#ifndef BIPLANC_TOOLS_BIPLANC_VIEW_H
#define BIPLANC_TOOLS_BIPLANC_VIEW_H

#include "Compilation.h"
#include "View/Session.h"
#include "Wiring.h"

namespace biplanc {

using RunForPage = llvm::function_ref<ExitStatus(const Request &, Channel &)>;

/// Has a save of any file that \p R names start another run.
void watchInputs(const Request &R, Channel &Page);

/// Serves the page, and calls \p Run in a child for each run that it shows.
ExitStatus viewRuns(const Request &R, RunForPage Run);

/// Tells the page of a run that is about to start. It does not list \p Hidden.
std::unique_ptr<view::Session>
startSession(const Request &R, const sema::Program &Checked, Wiring &Setup,
             const backend::MemoryUse &Used, llvm::ArrayRef<ChipPin> Hidden,
             Channel &Link);

} // namespace biplanc

#endif
