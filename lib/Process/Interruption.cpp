//===- Interruption.cpp - Signals that end a run early --------------------===//

#include "Process/Interruption.h"
#include "llvm/ADT/STLExtras.h"
#include <cerrno>
#include <cstdlib>

namespace biplanc {

/// Every child knows these for a request to end.
static constexpr int Interruptions[] = {SIGHUP, SIGINT, SIGPIPE, SIGTERM};

static volatile sig_atomic_t Pending;
static volatile sig_atomic_t ForwardTo;

std::vector<int> terminatingSignals() {
  std::vector<int> Signals = {SIGALRM,   SIGIO,   SIGPROF, SIGPWR,    SIGQUIT,
                              SIGSTKFLT, SIGUSR1, SIGUSR2, SIGVTALRM, SIGXCPU};
  llvm::append_range(Signals, Interruptions);
  for (int Signal = SIGRTMIN; Signal <= SIGRTMAX; ++Signal)
    Signals.push_back(Signal);
  return Signals;
}

static void forwardPending() {
  int Signal = Pending;
  if (ForwardTo && Signal)
    kill(ForwardTo,
         llvm::is_contained(Interruptions, Signal) ? Signal : SIGTERM);
}

static void noteInterruption(int Signal) {
  int SavedErrno = errno;
  Pending = Signal;
  forwardPending();
  errno = SavedErrno;
}

InterruptionScope::InterruptionScope() {
  // With no SA_RESTART, the signal also breaks off a blocked system call.
  struct sigaction Note = {};
  Note.sa_handler = noteInterruption;
  for (int Signal : terminatingSignals()) {
    struct sigaction Before = {};
    sigaction(Signal, nullptr, &Before);
    // What `nohup` and the like have chosen to ignore stays ignored.
    if (Before.sa_handler == SIG_IGN)
      continue;
    sigaction(Signal, &Note, nullptr);
    Replaced.emplace_back(Signal, Before);
  }
}

InterruptionScope::~InterruptionScope() {
  for (const auto &[Signal, Before] : Replaced)
    sigaction(Signal, &Before, nullptr);
}

bool isInterruption(int Signal) {
  return (Signal && Pending) || llvm::is_contained(Interruptions, Signal);
}

void forwardInterruptions(pid_t Child) {
  ForwardTo = Child;
  forwardPending();
}

int pendingInterruption() { return Pending; }

ExitStatus exitBySignal(int Signal) {
  if (!Pending)
    Pending = Signal;
  std::atexit([] {
    std::signal(Pending, SIG_DFL);
    std::raise(Pending);
  });
  return static_cast<ExitStatus>(128 + Pending);
}

} // namespace biplanc
