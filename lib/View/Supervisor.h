//===- Supervisor.h - Runs a program again and again behind the page -*- C++
//-*-===//
//
// Three processes take part. tools/biplanc-view serves the last state that it
// has been given, and passes on what the page sends. Each run is a child of its
// own, with a Session, so no mistake or crash in it takes the page down. This
// one joins the two, and starts a new run when a file is saved or the page asks
// for a reset.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_VIEW_SUPERVISOR_H
#define BIPLANC_VIEW_SUPERVISOR_H

#include "Basic/ExitStatus.h"
#include "Process/Channel.h"
#include "llvm/ADT/ArrayRef.h"

namespace biplanc::view {

/// Builds and runs the program, with a Session on the link.
using Runner = llvm::function_ref<ExitStatus(Channel &Link)>;

/// For a run: has a change of these start another.
void watchFiles(Channel &Link, llvm::ArrayRef<std::string> Paths);

/// Goes on until it is interrupted. A \p Port of 0 is any that is free.
llvm::Expected<ExitStatus> supervise(uint16_t Port, Runner Run);

} // namespace biplanc::view

#endif
