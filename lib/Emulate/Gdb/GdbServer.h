//===- GdbServer.h - Serving gdb on the loopback interface ------*- C++ -*-===//
//
// simavr's own server listens on every interface, and a run needs QEMU's for
// itself. So gdb talks to this one, which leaves the chip to its owner.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_EMULATE_GDB_GDBSERVER_H
#define BIPLANC_EMULATE_GDB_GDBSERVER_H

#include "Process/Channel.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace biplanc {

class GdbServer {
public:
  /// Says how to attach on standard error, and waits until gdb has.
  llvm::Error open(uint16_t Port, llvm::StringRef Gdb,
                   llvm::StringRef Executable);

  enum class Wish : uint8_t { Continue, Step, End };
  /// By the protocol's numbers.
  enum Signal : uint8_t { Interrupted = 2, Trapped = 5, Aborted = 6 };

  /// Tells gdb why the chip has stopped, and serves it until it wants the chip
  /// to go on. \p Answer gets the packets about registers, memory and
  /// breakpoints.
  Wish serve(Signal Why,
             llvm::function_ref<std::string(llvm::StringRef)> Answer);

  /// While the chip runs, tells whether gdb has asked for it to stop.
  bool wantsStop();
  void reportExit(unsigned Status);

private:
  void send(llvm::StringRef Packet);

  Channel Link;
  /// gdb has told the chip to run, and awaits its stop.
  bool IsWaiting = false;
  bool IsDetached = false;
};

/// Frames a packet of GDB's remote protocol.
std::string framePacket(llvm::StringRef Text);

} // namespace biplanc

#endif
