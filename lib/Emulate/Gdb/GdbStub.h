//===- GdbStub.h - Debugging a Cortex-M by GDB's protocol -------*- C++ -*-===//

#ifndef BIPLANC_EMULATE_GDB_GDBSTUB_H
#define BIPLANC_EMULATE_GDB_GDBSTUB_H

#include "Process/Channel.h"
#include "llvm/ADT/Twine.h"
#include <cstdint>
#include <string>

namespace biplanc {

/// The few requests of GDB's remote protocol that a run needs. The processor
/// has to be stopped for each.
class GdbStub {
public:
  /// By their numbers in the protocol.
  enum Register : uint8_t { SP = 13, PC = 15, XPSR = 25 };

  explicit GdbStub(Channel &Link) : Link(Link) {}

  /// Returns once the stub answers.
  void attach();

  uint32_t readRegister(Register Which);
  void writeRegister(Register Which, uint32_t Value);
  uint32_t readWord(uint32_t Address);

  /// Also writes flash.
  void writeWord(uint32_t Address, uint32_t Value);
  void writeBytes(uint32_t Address, llvm::StringRef Bytes);
  std::string readBytes(uint32_t Address, uint32_t Count);

  /// Sets whether the processor stops before any read of the word.
  void watchReads(uint32_t Address, bool On);

  void step();
  void resume(bool ForOneStep = false);
  /// Has the running processor stop.
  void interrupt() { Link.send("\3"); }

  enum class Stop : uint8_t { AtWatchpoint, Elsewhere, Gone };
  /// Waits for the stop after resume().
  Stop awaitStop();

  /// Gives the stub's reply to any packet.
  std::string request(const llvm::Twine &Packet);

private:
  void send(const llvm::Twine &Packet);
  std::string receive();

  Channel &Link;
};

} // namespace biplanc

#endif
