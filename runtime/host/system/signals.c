// Ends the program at a signal, with all that it has written going out once.
//
// Most programs for a board loop for ever, so a signal is their usual end.

#include "host/system/system.h"
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

// For a reader to take the last output, or a command to end.
enum { SECONDS_TO_END = 1 };

static volatile sig_atomic_t ending_signal;
static volatile sig_atomic_t holds;
static volatile sig_atomic_t running_command;

static void unblock(int number) {
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, number);
  sigprocmask(SIG_UNBLOCK, &only, NULL);
}

void end_by_signal(int number) {
  terminal_release(); // NOLINT(bugprone-signal-handler): it is safe.
  signal(number, SIG_DFL);
  unblock(number);
  raise(number);
  _exit(128 + number);
}

// stdio makes no promise inside a handler, but no buffer is being written out,
// and the alarm ends a flush that is stuck.
static _Noreturn void flush_and_end(void) {
  ++holds;
  fflush(NULL);
  end_by_signal(ending_signal);
}

void signals_hold(void) {
  ++holds;
  atomic_signal_fence(memory_order_seq_cst);
}

void signals_release(void) {
  atomic_signal_fence(memory_order_seq_cst);
  if (--holds == 0 && ending_signal)
    flush_and_end();
}

// A shell passes no signal on to what it runs, and a process group of their own
// would cut them off from the terminal.
// NOLINTNEXTLINE(misc-no-recursion)
static void signal_family(pid_t parent, int number) {
  char path[64], children[1024] = "";
  snprintf(path, sizeof path, "/proc/%d/task/%d/children", parent, parent);
  int list = open(path, O_RDONLY | O_CLOEXEC);
  if (list >= 0) {
    read(list, children, sizeof children - 1);
    close(list);
  }
  // A program may have a function of its own named `kill`.
  sigqueue(parent, number, (union sigval){0});
  char *rest = children;
  for (pid_t child; (child = strtol(rest, &rest, 10)) > 0 && *rest == ' ';)
    signal_family(child, number);
}

void signals_share_with(pid_t command) {
  running_command = command;
  if (command && ending_signal)
    signal_family(command, ending_signal);
}

static void give_up(int number) {
  (void)number;
  end_by_signal(ending_signal);
}

static void begin_ending(int number, siginfo_t *origin, void *context) {
  (void)context;
  // `biplanc run` passes on a Ctrl-C that has come here already.
  if (ending_signal)
    return;
  ending_signal = number;
  terminal_release();
  signal(SIGALRM, give_up);
  unblock(SIGALRM);
  alarm(SECONDS_TO_END);
  // A terminal sends its signals to the command too.
  if (running_command && origin->si_code != SI_KERNEL)
    signal_family(running_command, number);
  if (!holds)
    flush_and_end();
}

// The write then fails with EPIPE. Commands would inherit SIG_IGN.
static void carry_on(int number, siginfo_t *origin, void *context) {
  (void)number, (void)origin, (void)context;
}

static bool ends_a_process(int number) {
  static const int others[] = {SIGCHLD, SIGCONT, SIGTSTP, SIGTTIN,
                               SIGTTOU, SIGURG,  SIGWINCH};
  for (size_t i = 0; i < sizeof others / sizeof *others; ++i)
    if (others[i] == number)
      return false;
  return true;
}

void signals_start(void) {
  static char spare_stack[1 << 16];
  sigaltstack(&(stack_t){.ss_sp = spare_stack, .ss_size = sizeof spare_stack},
              NULL);
  for (int number = 1; number < NSIG; ++number) {
    struct sigaction action = {
        .sa_sigaction = number == SIGPIPE ? carry_on : begin_ending,
        .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART};
    struct sigaction before;
    // What `nohup` and the like have chosen to ignore stays ignored.
    if (ends_a_process(number) && sigaction(number, NULL, &before) == 0 &&
        before.sa_handler == SIG_DFL)
      sigaction(number, &action, NULL);
  }
}
