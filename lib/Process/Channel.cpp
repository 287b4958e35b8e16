//===- Channel.cpp - A conversation with a child process ------------------===//

#include "Process/Channel.h"
#include "llvm/Support/Errno.h"
#include <sys/socket.h>

using namespace llvm;

namespace biplanc {

Error Channel::open() {
  int Ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, Ends) != 0)
    return createStringError("cannot make a socket: " + sys::StrError());
  Ours = Descriptor(Ends[0]);
  Childs = Descriptor(Ends[1]);
  return Error::success();
}

void Channel::send(StringRef Bytes) {
  while (!Bytes.empty() && !Closed) {
    ssize_t Count = sys::RetryAfterSignal(-1, ::send, Ours.get(), Bytes.data(),
                                          Bytes.size(), MSG_NOSIGNAL);
    if (Count < 0)
      Closed = true;
    else
      Bytes = Bytes.drop_front(Count);
  }
}

bool Channel::receive(int Flags) {
  char Block[4096];
  ssize_t Count =
      sys::RetryAfterSignal(-1, recv, Ours.get(), &Block, sizeof Block, Flags);
  if (Count > 0)
    Received.append(Block, Count);
  else if (Count == 0 || errno != EAGAIN)
    Closed = true;
  return Count > 0;
}

std::string Channel::receiveUntil(char Delimiter) {
  while (!holds(Delimiter)) {
    if (Wait)
      Wait(Ours.get());
    if (!receive(0))
      return "";
  }
  std::string Text = Received.substr(0, Received.find(Delimiter));
  Received.erase(0, Text.size() + 1);
  return Text;
}

std::optional<std::string> Channel::receiveLineIfAny() {
  while (!holds('\n'))
    if (!receive(MSG_DONTWAIT))
      return std::nullopt;
  return receiveUntil('\n');
}

std::string Channel::receiveAvailable() {
  receive(MSG_DONTWAIT);
  return std::exchange(Received, "");
}

} // namespace biplanc
