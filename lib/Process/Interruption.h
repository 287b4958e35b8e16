//===- Interruption.h - Signals that end a run early ------------*- C++ -*-===//

#ifndef BIPLANC_PROCESS_INTERRUPTION_H
#define BIPLANC_PROCESS_INTERRUPTION_H

#include "Basic/ExitStatus.h"
#include <csignal>
#include <sys/types.h>
#include <utility>
#include <vector>

namespace biplanc {

/// Most firmware loops for ever, so Ctrl-C is the usual end of a run. While one
/// of these exists such a signal is only noted, which lets destructors restore
/// the terminal and remove scratch files.
class InterruptionScope {
public:
  InterruptionScope();
  InterruptionScope(const InterruptionScope &) = delete;
  InterruptionScope &operator=(const InterruptionScope &) = delete;
  ~InterruptionScope();

private:
  std::vector<std::pair<int, struct sigaction>> Replaced;
};

/// Those that end a process unless they are caught, and tell of no crash.
std::vector<int> terminatingSignals();

/// Whether a child that \p Signal has ended was asked to, and did not crash.
bool isInterruption(int Signal);

/// Passes interruptions on to \p Child, or with 0 to no process.
void forwardInterruptions(pid_t Child);

/// The signal that has interrupted the run, or 0.
int pendingInterruption();

/// Has this process end by the pending interruption, or else by \p Signal, when
/// it exits, since only that makes a shell leave its loop. Gives the status
/// that a shell shows for the signal.
ExitStatus exitBySignal(int Signal);

} // namespace biplanc

#endif
