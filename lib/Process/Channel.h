//===- Channel.h - A conversation with a child process ----------*- C++ -*-===//

#ifndef BIPLANC_PROCESS_CHANNEL_H
#define BIPLANC_PROCESS_CHANNEL_H

#include "Process/Descriptor.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"
#include <functional>
#include <optional>
#include <string>

namespace biplanc {

/// A pair of connected Unix sockets. They have no name, so no other process can
/// connect to them.
///
/// Once the child has gone, what is sent is dropped and what is received is
/// empty, so a caller need only test for that after a whole exchange.
class Channel {
public:
  llvm::Error open();

  /// Takes a socket that is connected already, in place of a pair.
  void adopt(Descriptor Socket) { Ours = std::move(Socket); }

  int ourEnd() const { return Ours.get(); }
  int childEnd() const { return Childs.get(); }
  /// Once the child has its own copy, this lets us see it go.
  void releaseChildEnd() { Childs = Descriptor(); }
  /// In a copy of this process, takes the other end.
  void becomeChild() { Ours = std::exchange(Childs, Descriptor()); }
  bool isClosed() const { return Closed; }

  /// \p Await is called before each read, and returns once that will not block.
  void waitWith(std::function<void(int)> Await) { Wait = std::move(Await); }

  void send(llvm::StringRef Bytes);
  /// What comes before the next \p Delimiter, which is dropped.
  std::string receiveUntil(char Delimiter);
  /// The next whole line, without waiting for one.
  std::optional<std::string> receiveLineIfAny();
  /// What has arrived so far.
  std::string receiveAvailable();
  /// Whether \p Byte has been received and not yet taken.
  bool holds(char Byte) const {
    return llvm::StringRef(Received).contains(Byte);
  }

private:
  bool receive(int Flags);

  Descriptor Ours, Childs;
  std::function<void(int)> Wait;
  std::string Received;
  bool Closed = false;
};

} // namespace biplanc

#endif
