//===- Signals.cpp - Leaving nothing behind at an abrupt end --------------===//
//
// Tidying up runs in a signal's handler, so it keeps to system calls.
//
//===----------------------------------------------------------------------===//

#include "Signals.h"
#include "Process/Descriptor.h"
#include "Process/Interruption.h"
#include "llvm/Support/Signals.h"
#include <array>
#include <climits>
#include <dirent.h>
#include <fcntl.h>
#include <sys/wait.h>

using namespace llvm;

namespace biplanc {

static std::array<char, PATH_MAX> ScratchFolder;
static sigset_t IgnoredAtStart;

/// Clang would go on writing to the folder. LLVM starts it, and keeps its id.
static void endChildren() {
  Descriptor List(open("/proc/thread-self/children", O_RDONLY | O_CLOEXEC));
  std::array<char, 256> Text = {};
  if (read(List.get(), Text.data(), Text.size() - 1) <= 0)
    return;
  StringRef Rest = Text.data();
  for (pid_t Child = 0;
       !Rest.consumeInteger(10, Child) && Rest.consume_front(" ");)
    if (kill(Child, SIGKILL) == 0)
      waitpid(Child, nullptr, 0);
}

static void tidyUp() {
  if (!ScratchFolder.front())
    return;
  endChildren();
  Descriptor Folder(open(ScratchFolder.data(), O_DIRECTORY | O_CLOEXEC));
  alignas(dirent64) std::array<char, 4096> Entries = {};
  while (ssize_t Size = std::max<ssize_t>(
             getdents64(Folder.get(), Entries.data(), Entries.size()), 0))
    for (ssize_t At = 0; At < Size;) {
      const auto *Entry = reinterpret_cast<const dirent64 *>(&Entries[At]);
      unlinkat(Folder.get(), Entry->d_name, 0);
      At += Entry->d_reclen;
    }
  rmdir(ScratchFolder.data());
}

static void tidyUpAndEnd(int Signal) {
  if (sigismember(&IgnoredAtStart, Signal))
    return;
  tidyUp();
  // It arrives as this handler returns.
  std::signal(Signal, SIG_DFL);
  std::raise(Signal);
}

sigset_t findIgnoredSignals() {
  sigset_t Ignored;
  sigemptyset(&Ignored);
  for (int Signal : terminatingSignals())
    if (struct sigaction Action = {};
        sigaction(Signal, nullptr, &Action) == 0 &&
        Action.sa_handler == SIG_IGN)
      sigaddset(&Ignored, Signal);
  return Ignored;
}

void tidyUpAtAnyEnd(const sigset_t &Ignored) {
  IgnoredAtStart = Ignored;
  struct sigaction Action = {};
  Action.sa_handler = tidyUpAndEnd;
  Action.sa_flags = SA_RESTART;
  sigfillset(&Action.sa_mask);
  for (int Signal : terminatingSignals()) {
    // A script's job in the background starts with SIGINT ignored. It stays
    // caught, so that the script can end a run with it.
    if (sigismember(&Ignored, Signal) && Signal != SIGINT)
      std::signal(Signal, SIG_IGN);
    else
      sigaction(Signal, &Action, nullptr);
  }
  sys::AddSignalHandler([](void *) { tidyUp(); }, nullptr);
  std::atexit(tidyUp);
}

void setScratchFolder(StringRef Path) {
  SignalsHeld Held;
  ScratchFolder = {};
  if (Path.size() < ScratchFolder.size())
    std::ranges::copy(Path, ScratchFolder.begin());
}

SignalsHeld::SignalsHeld() {
  sigset_t All;
  sigfillset(&All);
  pthread_sigmask(SIG_BLOCK, &All, &Before);
}

SignalsHeld::~SignalsHeld() { pthread_sigmask(SIG_SETMASK, &Before, nullptr); }

} // namespace biplanc
