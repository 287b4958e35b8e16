// `system`. C's function of that name would ignore Ctrl-C while it waits.

#include "host/system/system.h"
#include <errno.h>
#include <paths.h>
#include <spawn.h>
#include <sys/wait.h>

extern char **environ;

// Gives waitpid()'s status, or -1 with errno set.
static int run_in_shell(const char *command) {
  char *words[] = {"sh", "-c", (char *)command, NULL};
  pid_t shell;
  int failure = posix_spawn(&shell, _PATH_BSHELL, NULL, NULL, words, environ);
  // A command that is too long to start has the status of one that is missing.
  if (failure)
    return W_EXITCODE(127, 0);
  signals_share_with(shell);
  int status = -1;
  while (waitpid(shell, &status, 0) < 0 && errno == EINTR)
    ;
  signals_share_with(0);
  return status;
}

int16_t host_system(const char *command) {
  streams_flush();
  terminal_release();
  // At a signal, the command gets to end first.
  signals_hold();
  int status = run_in_shell(command);
  signals_release();
  if (status == -1)
    fail_with_errno(command);
  terminal_take();
  return (int16_t)(WIFSIGNALED(status) ? 128 + WTERMSIG(status)
                                       : WEXITSTATUS(status));
}
