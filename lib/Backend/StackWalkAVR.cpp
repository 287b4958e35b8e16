//===- StackWalkAVR.cpp - AVR's jumps and pushes --------------------------===//

#include "Backend/StackWalker.h"

using namespace llvm;

namespace biplanc::backend {

/// For libgcc's routines that are entered part of the way through.
bool Walker::isIn(StringRef Routine, uint64_t Address) const {
  constexpr uint64_t EntryBytes = 36;
  auto Start = Code.Symbols.find(Routine);
  return Start != Code.Symbols.end() && Address - Start->second <= EntryBytes;
}

bool Walker::jumpOnAVR(Position &At, uint64_t Target) {
  // The first pushes up to 18 registers, makes a frame of X bytes, and comes
  // back.
  if (isIn("__prologue_saves__", Target)) {
    At.Depth +=
        18 - (Target - Code.Symbols.at("__prologue_saves__")) / 2 + At.X;
    At.FramePointer = At.Depth;
    return true;
  }
  if (!isIn("__epilogue_restores__", Target))
    branch(At, Target);
  return false;
}

/// GCC makes a frame by reading the stack pointer into Y, and writing it back.
void Walker::trackFrameOnAVR(Position &At, uint16_t Word) {
  int64_t Byte = (Word >> 4 & 0xF0) | (Word & 0xF);
  int64_t Small = (Word >> 2 & 0x30) | (Word & 0xF);
  auto Move = [&](int64_t By) {
    if (At.FramePointer)
      At.FramePointer = SignExtend64<16>(*At.FramePointer + By);
  };
  if (Word == 0xB7CD) // in r28, SPL
    At.FramePointer = At.Depth;
  else if ((Word & 0xFE30) == 0x9620) // adiw or sbiw r28
    Move(Word & 0x100 ? Small : -Small);
  else if ((Word & 0xF0F0) == 0x50C0) // subi r28
    Move(Byte);
  else if ((Word & 0xF0F0) == 0x40D0) // sbci r29
    Move(Byte << 8);
  else if ((Word & 0xF0F0) == 0xE0A0) // ldi r26
    At.X = (At.X & 0xFF00) | Byte;
  else if ((Word & 0xF0F0) == 0xE0B0) // ldi r27
    At.X = (At.X & 0xFF) | Byte << 8;
  else if (Word == 0xBFCD && At.FramePointer) // out SPL, r28
    At.Depth = *At.FramePointer;
  else if ((Word & 0xFE0F) == 0xBE0D) // out SPL
    giveUp();
}

bool Walker::stepAVR(Position &At) {
  auto LengthAt = [&](uint64_t Address) {
    uint16_t Word = wordAt(Address); // jmp or call, lds or sts
    return (Word & 0xFE0C) == 0x940C || (Word & 0xFC0F) == 0x9000 ? 4 : 2;
  };
  uint16_t Word = wordAt(At.Address);
  At.Address += LengthAt(At.Address);

  if ((Word & 0xFE0C) == 0x940C) { // jmp or call
    uint64_t High = (Word >> 3 & 0x3E) | (Word & 1);
    uint64_t Target = 2 * (High << 16 | wordAt(At.Address - 2));
    if (!(Word & 2))
      return jumpOnAVR(At, Target);
    call(At, Target);
  } else if (Word == 0xD000) { // rcall to the next instruction, to make room
    At.Depth += Code.ReturnAddressBytes;
  } else if (Word >> 13 == 0b110) { // rjmp or rcall, which wrap round 8 KB
    uint64_t Target = At.Address + 2 * SignExtend64<12>(Word);
    if (Code.Bytes.size() <= 8192)
      Target %= 8192;
    if (!(Word & 0x1000))
      return jumpOnAVR(At, Target);
    call(At, Target);
  } else if (Word >> 11 == 0b11110) { // a conditional branch
    branch(At, At.Address + 2 * SignExtend64<7>(Word >> 3));
  } else if (Word >> 10 == 0b000100 || (Word >> 8 | 2) == 0x9B ||
             Word >> 10 == 0b111111) { // a skip
    branch(At, At.Address + LengthAt(At.Address));
  } else if ((Word & 0xFC0F) == 0x900F) { // push or pop
    At.Depth += Word & 0x200 ? 1 : -1;
  } else if ((Word & 0xFEEF) == 0x9409) { // ijmp, icall, eijmp or eicall
    giveUp();
    return Word & 0x100;
  } else {
    trackFrameOnAVR(At, Word);
  }
  return (Word & 0xFFEF) != 0x9508; // ret or reti
}

} // namespace biplanc::backend
