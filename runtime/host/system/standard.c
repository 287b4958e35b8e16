// Makes stdin, stdout and stderr safe, for the program and for users' C.
//
// stdio's own streams lose data on a descriptor that does not block, and cannot
// tell a signal's handler how much of a buffer has been written.

#define _GNU_SOURCE // NOLINT(readability-identifier-naming)
#include "host/system/system.h"
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio_ext.h>
#include <sys/uio.h>
#include <unistd.h>

typedef struct {
  int descriptor;
  // The C library's variable, and what it held at first.
  FILE **stream;
  FILE *original;
} standard_stream;

// After a failure. Waits until it is worth trying again, if it ever is.
static bool can_retry(int descriptor, short event) {
  if (errno != EAGAIN)
    return false;
  poll(&(struct pollfd){.fd = descriptor, .events = event}, 1, -1);
  return true;
}

static ssize_t read_some(void *cookie, char *bytes, size_t size) {
  const standard_stream *from = cookie;
  ssize_t count;
  do
    count = read(from->descriptor, bytes, size);
  while (count < 0 && can_retry(from->descriptor, POLLIN));
  return count;
}

static ssize_t write_all(void *cookie, const char *bytes, size_t size) {
  const standard_stream *to = cookie;
  size_t done = 0;
  signals_hold();
  while (done < size) {
    // A program may have a function of its own named `write`.
    struct iovec rest = {(char *)bytes + done, size - done};
    ssize_t count = writev(to->descriptor, &rest, 1);
    if (count >= 0)
      done += count;
    else if (errno != EINTR && !can_retry(to->descriptor, POLLOUT))
      break;
  }
  // stdio would empty the buffer a moment too late for a signal.
  if (bytes == (*to->stream)->_IO_write_base)
    __fpurge(*to->stream);
  signals_release();
  return done;
}

static int seek(void *cookie, off64_t *offset, int whence) {
  const standard_stream *in = cookie;
  *offset = lseek64(in->descriptor, *offset, whence);
  return *offset < 0 ? -1 : 0;
}

// Unlike the original, the replacement is freed when C closes it.
static int put_back(void *cookie) {
  const standard_stream *closed = cookie;
  if (fcntl(closed->descriptor, F_GETFD) < 0)
    return EOF;
  *closed->stream = closed->original;
  return fclose(closed->original);
}

static void replace(int descriptor, FILE **stream, const char *mode) {
  // A file would take the number of one that is closed. This takes it first,
  // and can be neither read nor written.
  if (fcntl(descriptor, F_GETFD) < 0)
    open("/", O_PATH | O_CLOEXEC);

  static standard_stream streams[STDERR_FILENO + 1];
  FILE *original = *stream;
  // A constructor in C has used it, or has chosen its buffer.
  if (__fbufsize(original))
    return;
  streams[descriptor] = (standard_stream){descriptor, stream, original};
  FILE *file = fopencookie(
      &streams[descriptor], mode,
      (cookie_io_functions_t){read_some, write_all, seek, put_back});
  if (!file)
    return;
  // With these, fileno(), freopen() and wide characters go on working.
  file->_fileno = descriptor;
  file->_wide_data = original->_wide_data;
  file->_mode = original->_mode;
  *stream = file;
}

void standard_streams_start(void) {
  replace(STDIN_FILENO, &stdin, "r");
  replace(STDOUT_FILENO, &stdout, "w");
  replace(STDERR_FILENO, &stderr, "w");
  setvbuf(stderr, NULL, _IONBF, 0);
}
