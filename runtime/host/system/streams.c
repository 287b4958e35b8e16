// Files, pipes and commands.

#include "host/system/system.h"
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_STREAMS = 64 };

typedef struct {
  FILE *file;
  // The path or command, for messages.
  char *name;
  bool is_pipe;
  bool was_writing;
} open_stream;

// A stream's handle is its index plus 1.
static open_stream streams[MAX_STREAMS];

static open_stream *find_stream(bp_int handle) {
  if (handle >= 1 && handle <= MAX_STREAMS && streams[handle - 1].file)
    return &streams[handle - 1];
  fail("no open file or pipe has the handle %lld", (long long)handle);
  return NULL;
}

static bp_int add_stream(const char *name, const char *mode, bool is_pipe) {
  bp_int index = 0;
  while (index < MAX_STREAMS && streams[index].file)
    ++index;
  if (index == MAX_STREAMS) {
    fail("%s: %s", name, strerror(EMFILE));
    return 0;
  }
  // A command, or a second handle on a file, sees what has been written so far.
  streams_flush();
  char *copy = strdup(name);
  FILE *file = NULL;
  if (copy)
    file = is_pipe ? popen(name, mode) : fopen(name, mode);
  if (!file) {
    fail_with_errno(name);
    free(copy);
    return 0;
  }
  streams[index] =
      (open_stream){.file = file, .name = copy, .is_pipe = is_pipe};
  return index + 1;
}

// The "e" in each mode keeps the descriptor from commands. A command that held
// another's pipe open would keep that one from seeing its end.
bp_int host_file_open(const char *path, bp_int mode) {
  static const char modes[][5] = {"re",  "rbe",  "r+e", "rb+e", "we",  "wbe",
                                  "w+e", "wb+e", "ae",  "abe",  "a+e", "ab+e"};
  if ((bp_uint)mode < sizeof modes / sizeof *modes)
    return add_stream(path, modes[mode], false);
  fail("%s: a file's mode is from 0 to 11, not %lld", path, (long long)mode);
  return 0;
}

bp_int host_pipe_open(const char *command, bp_int mode) {
  if (mode == 0 || mode == 1)
    return add_stream(command, mode ? "we" : "re", true);
  fail("%s: a pipe's mode is 0 or 1, not %lld", command, (long long)mode);
  return 0;
}

bp_int host_pipe_run(const char *command, const char *argument) {
  char *line = NULL;
  size_t length = 0;
  FILE *text = open_memstream(&line, &length);
  if (!text) {
    fail_with_errno(command);
    return 0;
  }
  // Between single quotes, only another has any meaning to the shell.
  fputs("set -- '", text);
  for (; *argument; ++argument) {
    if (*argument == '\'')
      fputs("'\\'", text);
    fputc(*argument, text);
  }
  fprintf(text, "'\n%s", command);
  bp_int handle = 0;
  if (fclose(text) == 0)
    handle = add_stream(line, "re", true);
  else
    fail_with_errno(command);
  free(line);
  return handle;
}

// C wants a seek between reading and writing a file that is open for both.
static void turn(open_stream *stream, bool writing) {
  if (stream->was_writing == writing)
    return;
  if (stream->was_writing && !write_out(stream->file))
    fail_with_errno(stream->name);
  if (!stream->is_pipe)
    fseek(stream->file, 0, SEEK_CUR);
  stream->was_writing = writing;
}

int16_t host_stream_read(bp_int handle) {
  open_stream *stream = find_stream(handle);
  if (!stream)
    return -1;
  turn(stream, false);
  // A command may keep the program waiting.
  if (stream->is_pipe)
    console_flush();
  int byte = getc_unlocked(stream->file);
  if (byte != EOF)
    return (int16_t)byte;
  if (ferror(stream->file))
    fail_with_errno(stream->name);
  // A file may yet grow.
  clearerr(stream->file);
  return -1;
}

void host_redirect_to_stream(bp_int handle) {
  open_stream *stream = find_stream(handle);
  if (!stream) {
    output_redirect(NULL, NULL);
    return;
  }
  turn(stream, true);
  output_redirect(stream->file, stream->name);
}

static void flush_stream(open_stream *stream) {
  if (stream->was_writing && !write_out(stream->file))
    fail_with_errno(stream->name);
}

static void close_stream(open_stream *stream) {
  flush_stream(stream);
  // How a pipe's command ended is not the program's failure.
  if (stream->is_pipe)
    pclose(stream->file);
  else if (fclose(stream->file) != 0)
    fail_with_errno(stream->name);
  free(stream->name);
  *stream = (open_stream){0};
}

void host_stream_close(bp_int handle) {
  open_stream *stream = find_stream(handle);
  console_flush();
  if (stream)
    close_stream(stream);
}

void streams_flush(void) {
  console_flush();
  for (open_stream *stream = streams; stream < streams + MAX_STREAMS; ++stream)
    flush_stream(stream);
}

void streams_close(void) {
  console_flush();
  for (open_stream *stream = streams; stream < streams + MAX_STREAMS; ++stream)
    if (stream->file)
      close_stream(stream);
}
