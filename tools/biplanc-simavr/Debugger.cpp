//===- Debugger.cpp - An AVR as gdb sees it -------------------------------===//

#include "Debugger.h"
#include "Basic/AVRGdb.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Endian.h"

using namespace llvm;

namespace biplanc {

namespace {
/// The registers are r0 to r31, and then these.
enum RegisterOffset : uint8_t {
  Status = 32,
  StackPointer,
  Counter = 35,
  AllBytes = 39
};
} // namespace

uint8_t *Debugger::byteAt(uint32_t Address) const {
  if (uint32_t Data = Address - avrgdb::RAM; Data <= Core.ramend)
    return Core.data + Data;
  if (Address >= avrgdb::RAM)
    Address -= avrgdb::RAM + avrgdb::FlashAsData;
  return Address <= Core.flashend ? Core.flash + Address : nullptr;
}

std::string Debugger::readRegisters() const {
  std::array<uint8_t, AllBytes> Bytes = {};
  std::copy_n(Core.data, Status, Bytes.begin());
  for (unsigned Bit = 0; Bit < 8; ++Bit)
    Bytes[Status] |= Core.sreg[Bit] << Bit;
  std::copy_n(Core.data + R_SPL, 2, &Bytes[StackPointer]);
  support::endian::write32le(&Bytes[Counter], Core.pc);
  return toHex(Bytes, /*LowerCase=*/true);
}

void Debugger::writeRegisters(StringRef Bytes) {
  std::copy_n(Bytes.begin(), Status, Core.data);
  for (unsigned Bit = 0; Bit < 8; ++Bit)
    Core.sreg[Bit] = Bytes[Status] >> Bit & 1;
  std::copy_n(Bytes.begin() + StackPointer, 2, Core.data + R_SPL);
  Core.pc = support::endian::read32le(Bytes.begin() + Counter);
}

std::string Debugger::answer(StringRef Packet) {
  char Kind = Packet.front();
  auto [Place, Digits] =
      Packet.drop_front(toLower(Kind) == 'z' ? 3 : 1).split(':');
  uint32_t Address = 0;
  uint16_t Count = 0;
  to_integer(Place.split(',').first, Address, 16);
  to_integer(Place.split(',').second, Count, 16);
  std::string Bytes;
  switch (Kind) {
  case 'g':
    return readRegisters();
  case 'G':
    if (!tryGetFromHex(Place, Bytes) || Bytes.size() != AllBytes)
      return "E01";
    writeRegisters(Bytes);
    return "OK";
  case 'm':
    for (; Bytes.size() < Count && byteAt(Address); ++Address)
      Bytes += char(*byteAt(Address));
    return Bytes.empty() ? "E01" : toHex(Bytes, /*LowerCase=*/true);
  case 'M':
    tryGetFromHex(Digits, Bytes);
    for (char Byte : Bytes)
      if (uint8_t *Stored = byteAt(Address++))
        *Stored = Byte;
    return "OK";
  case 'Z':
    Breakpoints.insert(Address);
    return "OK";
  case 'z':
    Breakpoints.erase(Address);
    return "OK";
  default:
    return "";
  }
}

bool Debugger::serve(GdbServer::Signal Why) {
  GdbServer::Wish Next =
      Server.serve(Why, [&](StringRef Packet) { return answer(Packet); });
  Steps = Next == GdbServer::Wish::Step;
  return Next != GdbServer::Wish::End;
}

} // namespace biplanc
