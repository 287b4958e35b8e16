//===- GdbStub.cpp - Debugging a Cortex-M by GDB's protocol ---------------===//

#include "Emulate/Gdb/GdbStub.h"
#include "Emulate/Gdb/GdbServer.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/bit.h"

using namespace llvm;

namespace biplanc {

static constexpr uint32_t MostInPacket = 1024;

/// A word travels as its bytes in hexadecimal, the lowest first.
static std::string encodeWord(uint32_t Word) {
  return utohexstr(byteswap(Word), /*LowerCase=*/true, /*Width=*/8);
}

static uint32_t decodeWord(StringRef Digits) {
  uint32_t Swapped = 0;
  return Digits.size() == 8 && to_integer(Digits, Swapped, 16)
             ? byteswap(Swapped)
             : 0;
}

void GdbStub::send(const Twine &Packet) {
  // A socket loses nothing, so the last reply is acknowledged only here. Sent
  // by itself, the `+` would wake the stub for nothing.
  Link.send("+" + framePacket(Packet.str()));
}

std::string GdbStub::receive() {
  // Skips the last packet's checksum, and the acknowledgement of our own.
  Link.receiveUntil('$');
  return Link.receiveUntil('#');
}

std::string GdbStub::request(const Twine &Packet) {
  send(Packet);
  return receive();
}

void GdbStub::attach() {
  // QEMU gives single registers only to a client that has asked for this.
  request("qXfer:features:read:target.xml:0,1");
}

uint32_t GdbStub::readRegister(Register Which) {
  return decodeWord(request("p" + utohexstr(Which)));
}

void GdbStub::writeRegister(Register Which, uint32_t Value) {
  request("P" + utohexstr(Which) + "=" + encodeWord(Value));
}

uint32_t GdbStub::readWord(uint32_t Address) {
  return decodeWord(request("m" + utohexstr(Address) + ",4"));
}

void GdbStub::writeWord(uint32_t Address, uint32_t Value) {
  request("M" + utohexstr(Address) + ",4:" + encodeWord(Value));
}

void GdbStub::writeBytes(uint32_t Address, StringRef Bytes) {
  for (size_t Done = 0; Done < Bytes.size(); Done += MostInPacket) {
    StringRef Part = Bytes.substr(Done, MostInPacket);
    request("M" + utohexstr(Address + Done) + "," + utohexstr(Part.size()) +
            ":" + toHex(Part));
  }
}

std::string GdbStub::readBytes(uint32_t Address, uint32_t Count) {
  std::string Bytes;
  for (uint32_t Done = 0; Done < Count; Done += MostInPacket) {
    std::string Part;
    tryGetFromHex(request("m" + utohexstr(Address + Done) + "," +
                          utohexstr(std::min(Count - Done, MostInPacket))),
                  Part);
    Bytes += Part;
  }
  return Bytes;
}

void GdbStub::watchReads(uint32_t Address, bool On) {
  request((On ? "Z3," : "z3,") + utohexstr(Address) + ",4");
}

void GdbStub::step() { request("s"); }

void GdbStub::resume(bool ForOneStep) {
  send(ForOneStep ? "s" : "c");
  // With this out of the way, the link is silent until the stop.
  Link.receiveUntil('+');
}

GdbStub::Stop GdbStub::awaitStop() {
  std::string Reply = receive();
  if (!Reply.starts_with('T'))
    return Stop::Gone;
  return StringRef(Reply).contains("watch") ? Stop::AtWatchpoint
                                            : Stop::Elsewhere;
}

} // namespace biplanc
