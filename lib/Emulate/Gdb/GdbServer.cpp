//===- GdbServer.cpp - Serving gdb on the loopback interface --------------===//

#include "Emulate/Gdb/GdbServer.h"
#include "Process/Interruption.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/raw_ostream.h"
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <numeric>
#include <poll.h>

using namespace llvm;

namespace biplanc {

std::string framePacket(StringRef Text) {
  uint8_t Checksum = std::accumulate(Text.begin(), Text.end(), 0U);
  return "$" + Text.str() + "#" + toHex(Checksum);
}

Error GdbServer::open(uint16_t Port, StringRef Gdb, StringRef Executable) {
  Descriptor Listener(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
  sockaddr_in Address = {AF_INET, htons(Port), {htonl(INADDR_LOOPBACK)}, {}};
  auto *Generic = reinterpret_cast<sockaddr *>(&Address);
  socklen_t Size = sizeof Address;
  int On = 1;
  if (Listener.get() < 0 ||
      setsockopt(Listener.get(), SOL_SOCKET, SO_REUSEADDR, &On, sizeof On) ||
      bind(Listener.get(), Generic, Size) || listen(Listener.get(), 1) ||
      getsockname(Listener.get(), Generic, &Size))
    return createStringError("cannot listen for gdb on port " + Twine(Port) +
                             ": " + sys::StrError() +
                             "; choose another with --gdb-port");
  errs() << ("waiting for gdb; in another terminal, run:\n  " + Gdb + " " +
             Executable + " -ex 'target remote 127.0.0.1:" +
             Twine(ntohs(Address.sin_port)) + "'\n")
                .str();
  Descriptor Client(accept4(Listener.get(), nullptr, nullptr, SOCK_CLOEXEC));
  if (Client.get() < 0)
    return createStringError("gdb has not attached: " + sys::StrError());
  setsockopt(Client.get(), IPPROTO_TCP, TCP_NODELAY, &On, sizeof On);
  Link.adopt(std::move(Client));
  // Ctrl-C then ends the wait for gdb's next packet.
  Link.waitWith([](int Socket) {
    for (pollfd Request = {Socket, POLLIN, 0}; poll(&Request, 1, 100) <= 0;)
      if (pendingInterruption())
        shutdown(Socket, SHUT_RDWR);
  });
  return Error::success();
}

void GdbServer::send(StringRef Packet) { Link.send(framePacket(Packet)); }

GdbServer::Wish GdbServer::serve(Signal Why,
                                 function_ref<std::string(StringRef)> Answer) {
  std::string Stop = "S" + toHex(uint8_t(Why));
  if (std::exchange(IsWaiting, false))
    send(Stop);
  while (!IsDetached) {
    Link.receiveUntil('$');
    std::string Packet = Link.receiveUntil('#');
    if (Link.isClosed() || Packet.empty())
      return Wish::End;
    Link.send("+");
    switch (Packet.front()) {
    case 'c':
    case 'C':
    case 's':
    case 'S':
      IsWaiting = true;
      return toLower(Packet.front()) == 's' ? Wish::Step : Wish::Continue;
    case 'k':
      return Wish::End;
    case 'D':
      IsDetached = true;
      [[fallthrough]];
    case 'H':
      send("OK");
      break;
    case '?':
      send(Stop);
      break;
    default:
      // An empty reply has gdb do without what it has asked for.
      bool IsForChip = StringRef("gGpPmM").contains(Packet.front());
      for (StringRef Start :
           {"Z0", "z0", "Z1", "z1", "qXfer:features", "qSupported"})
        IsForChip |= Packet.starts_with(Start);
      send(IsForChip ? Answer(Packet) : "");
    }
  }
  return Wish::Continue;
}

bool GdbServer::wantsStop() {
  return !IsDetached &&
         (StringRef(Link.receiveAvailable()).contains('\3') || Link.isClosed());
}

void GdbServer::reportExit(unsigned Status) {
  if (!std::exchange(IsWaiting, false))
    return;
  send("W" + toHex(uint8_t(Status)));
  // Closing with its acknowledgement unread would reset the connection.
  Link.receiveUntil('+');
}

} // namespace biplanc
