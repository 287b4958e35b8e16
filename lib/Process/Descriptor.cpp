//===- Descriptor.cpp - Standard streams that are closed ------------------===//

#include "Process/Descriptor.h"
#include <array>
#include <fcntl.h>

namespace biplanc {

static constexpr std::array Streams = {STDIN_FILENO, STDOUT_FILENO,
                                       STDERR_FILENO};

void reserveClosedStreams() {
  for (int Stream : Streams)
    if (fcntl(Stream, F_GETFD) < 0)
      open("/", O_PATH | O_CLOEXEC);
}

void silenceClosedStreams() {
  for (int Stream : Streams)
    if (fcntl(Stream, F_GETFL) & O_PATH)
      dup2(Descriptor(open("/dev/null", O_RDWR | O_CLOEXEC)).get(), Stream);
}

} // namespace biplanc
