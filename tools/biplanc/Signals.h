//===- Signals.h - Leaving nothing behind at an abrupt end ------*- C++ -*-===//

#ifndef BIPLANC_TOOLS_BIPLANC_SIGNALS_H
#define BIPLANC_TOOLS_BIPLANC_SIGNALS_H

#include "llvm/ADT/StringRef.h"
#include <csignal>

namespace biplanc {

/// To be asked before LLVM installs its handlers.
sigset_t findIgnoredSignals();

/// From here on a signal, a crash or a call of exit() first ends this process's
/// children and removes its scratch folder.
void tidyUpAtAnyEnd(const sigset_t &Ignored);

/// Names that folder, or with "" none. It holds only files.
void setScratchFolder(llvm::StringRef Path);

/// Keeps signals from this thread while it exists.
class SignalsHeld {
public:
  SignalsHeld();
  SignalsHeld(const SignalsHeld &) = delete;
  SignalsHeld &operator=(const SignalsHeld &) = delete;
  ~SignalsHeld();

private:
  sigset_t Before = {};
};

} // namespace biplanc

#endif
