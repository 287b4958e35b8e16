//===- ChildProcess.cpp - A process that ends with this one ---------------===//

#include "Process/ChildProcess.h"
#include "Process/Descriptor.h"
#include "Process/Interruption.h"
#include "llvm/ADT/ScopeExit.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/Program.h"
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>

using namespace llvm;
using namespace std::chrono;

namespace biplanc {

/// How long a child has to write out its output once it is told to end.
static constexpr seconds TimeToTidyUp(2);

static bool redirect(int Stream, const char *Path, int Flags) {
  int Opened = open(Path, Flags | O_CLOEXEC, S_IRUSR | S_IWUSR);
  return Opened >= 0 && dup2(Opened, Stream) >= 0;
}

/// Runs in the child, and returns only on failure.
static void becomeProgram(char *const *Arguments,
                          const ChildProcess::Options &How, pid_t Parent) {
  std::signal(SIGTERM, SIG_DFL);
  if (prctl(PR_SET_PDEATHSIG, How.LogFile ? SIGKILL : SIGTERM) != 0 ||
      getppid() != Parent)
    return;
  if (How.OutlastsInterruptions && setpgid(0, 0) != 0)
    return;
  if (How.LogFile) {
    rlimit NoCoreDump = {};
    setrlimit(RLIMIT_CORE, &NoCoreDump);
    if (!redirect(STDIN_FILENO, "/dev/null", O_RDONLY) ||
        !redirect(STDERR_FILENO, How.LogFile->c_str(), O_WRONLY | O_CREAT) ||
        dup2(STDERR_FILENO, STDOUT_FILENO) < 0)
      return;
  }
  for (int Kept : How.Inherited)
    fcntl(Kept, F_SETFD, 0);
  execv(Arguments[0], Arguments);
}

Expected<ChildProcess> ChildProcess::start(ArrayRef<std::string> Command,
                                           const Options &How) {
  auto CannotRun = [&](int Reason) {
    return createStringError("cannot run " + Command.front() + ": " +
                             sys::StrError(Reason));
  };
  std::vector<char *> Arguments;
  for (const std::string &Word : Command)
    Arguments.push_back(const_cast<char *>(Word.c_str()));
  Arguments.push_back(nullptr);

  // A failure sends errno down this pipe, and a success closes it.
  int Ends[2];
  if (pipe2(Ends, O_CLOEXEC) != 0)
    return CannotRun(errno);
  Descriptor Reader(Ends[0]), Writer(Ends[1]);

  // An inherited SIG_IGN would have the kernel discard the child's status.
  std::signal(SIGCHLD, SIG_DFL);
  pid_t Parent = getpid();
  pid_t Id = fork();
  if (Id < 0)
    return CannotRun(errno);
  if (Id == 0) {
    becomeProgram(Arguments.data(), How, Parent);
    int Reason = errno;
    write(Writer.get(), &Reason, sizeof Reason);
    _exit(EXIT_FAILURE);
  }

  ChildProcess Child(Id);
  Writer = Descriptor();
  int Reason = 0;
  if (sys::RetryAfterSignal(-1, read, Reader.get(), &Reason, sizeof Reason) > 0)
    return CannotRun(Reason);
  forwardInterruptions(How.OutlastsInterruptions ? 0 : Id);
  return Child;
}

Expected<ChildProcess> ChildProcess::startApart(function_ref<int()> Work,
                                                int Errors) {
  std::signal(SIGCHLD, SIG_DFL);
  pid_t Id = Errors < 0 ? -1 : fork();
  if (Id < 0)
    return createStringError("cannot start a process: " + sys::StrError());
  if (Id == 0) {
    forwardInterruptions(0);
    bool IsApart = prctl(PR_SET_PDEATHSIG, SIGTERM) == 0 &&
                   dup2(Errors, STDERR_FILENO) >= 0 &&
                   redirect(STDIN_FILENO, "/dev/null", O_RDONLY) &&
                   redirect(STDOUT_FILENO, "/dev/null", O_WRONLY);
    exit(IsApart ? Work() : EXIT_FAILURE);
  }
  forwardInterruptions(Id);
  return ChildProcess(Id);
}

Expected<ChildProcess::Exit> ChildProcess::callApart(function_ref<int()> Work,
                                                     std::string &Messages) {
  constexpr size_t MostBytes = 1 << 16;
  // Unlike a pipe, it keeps no one waiting for a command that the work leaves.
  Descriptor Kept(memfd_create("messages", MFD_CLOEXEC));
  Expected<ChildProcess> Child = startApart(Work, Kept.get());
  if (!Child)
    return Child.takeError();
  Exit Result = Child->wait();
  Messages.resize(MostBytes);
  Messages.resize(
      std::max<ssize_t>(pread(Kept.get(), Messages.data(), MostBytes, 0), 0));
  return Result;
}

ChildProcess::~ChildProcess() {
  if (!Id)
    return;
  kill(Id, SIGKILL);
  wait();
}

bool ChildProcess::endsWithin(milliseconds Limit) const {
  sigset_t ChildSignal, Before;
  sigemptyset(&ChildSignal);
  sigaddset(&ChildSignal, SIGCHLD);
  sigprocmask(SIG_BLOCK, &ChildSignal, &Before);
  scope_exit Unblock([&] { sigprocmask(SIG_SETMASK, &Before, nullptr); });

  for (auto Start = steady_clock::now();;) {
    siginfo_t Ended = {};
    if (waitid(P_PID, Id, &Ended, WEXITED | WNOHANG | WNOWAIT) || Ended.si_pid)
      return true;
    auto Left = Limit - floor<milliseconds>(steady_clock::now() - Start);
    if (Left <= milliseconds::zero())
      return false;
    timespec Timeout = {floor<seconds>(Left).count(),
                        nanoseconds(Left % seconds(1)).count()};
    sigtimedwait(&ChildSignal, nullptr, &Timeout);
  }
}

ChildProcess::Exit ChildProcess::wait(std::optional<milliseconds> Limit) {
  Exit Result;
  if (Limit && !endsWithin(*Limit)) {
    Result.TimedOut = true;
    kill(Id, SIGTERM);
    if (!endsWithin(TimeToTidyUp))
      kill(Id, SIGKILL);
  }
  int Status = 0;
  sys::RetryAfterSignal(-1, waitpid, std::exchange(Id, 0), &Status, 0);
  forwardInterruptions(0);
  if (WIFSIGNALED(Status))
    Result.Signal = WTERMSIG(Status);
  else
    Result.Status = WEXITSTATUS(Status);
  return Result;
}

Expected<std::string> findTool(StringRef Name, const Twine &Purpose,
                               StringRef Package) {
  if (ErrorOr<std::string> Path = sys::findProgramByName(Name))
    return *Path;
  return createStringError("cannot find " + Name + ", which " + Purpose +
                           "; install the package " + Package);
}

} // namespace biplanc
