//===- StackWalkThumb.cpp - Thumb's jumps and pushes ----------------------===//

#include "Backend/StackWalker.h"

using namespace llvm;

namespace biplanc::backend {

static int64_t expandImmediate(unsigned Twelve) {
  return Twelve < 0x100
             ? Twelve
             : rotr<uint32_t>(0x80 | (Twelve & 0x7F), int(Twelve >> 7));
}

bool Walker::stepWideThumb(Position &At, uint16_t First, uint16_t Second) {
  constexpr unsigned SP = 13, PC = 15;
  bool BaseIsSP = (First & 0xF) == SP;
  unsigned Sign = First >> 10 & 1, J1 = Second >> 13 & 1, J2 = Second >> 11 & 1;
  if (First >> 11 == 0b11110 && Second >> 15) {
    uint32_t Low = (Second & 0x7FF) << 1;
    if (Second & 0x1000) { // b.w or bl
      uint64_t Target =
          At.Address + SignExtend64<25>(Sign << 24 | (J1 == Sign) << 23 |
                                        (J2 == Sign) << 22 |
                                        (First & 0x3FF) << 12 | Low);
      (Second & 0x4000) ? call(At, Target) : branch(At, Target);
      return Second & 0x4000;
    }
    if ((First >> 7 & 7) != 7) // a conditional branch
      branch(At,
             At.Address + SignExtend64<21>(Sign << 20 | J2 << 19 | J1 << 18 |
                                           (First & 0x3F) << 12 | Low));
  } else if (First == 0xE92D || First == 0xE8BD) { // push.w or pop.w
    At.Depth += int64_t(First & 0x100 ? 4 : -4) * popcount(Second);
    return !(Second >> PC);
  } else if ((First & 0xFFF0) == 0xE8D0 && (Second & 0xFFE0) == 0xF000) { // tbb
    return giveUp();
  } else if ((First & 0xFE60) == 0xE860 &&
             BaseIsSP) { // strd or ldrd that moves SP
    At.Depth += int64_t(First & 0x80 ? -4 : 4) * (Second & 0xFF);
  } else if ((First & 0xFF80) == 0xF800 ||
             (First & 0xFFF0) == 0xF8D0) { // str, ldr
    bool WritesBack = !(First & 0x80) && (Second & 0x900) == 0x900;
    if (BaseIsSP && WritesBack)
      At.Depth += int64_t(Second & 0x200 ? -1 : 1) * (Second & 0xFF);
    if ((First & 0x70) == 0x50 && Second >> 12 == PC)
      return BaseIsSP ? false : giveUp();
  } else if ((First >> 11 == 0b11110 || First >> 9 == 0b1110101) &&
             (Second >> 8 & 0xF) == SP) { // arithmetic that sets SP
    unsigned Twelve = Sign << 11 | (Second >> 4 & 0x700) | (Second & 0xFF);
    if (First >> 11 != 0b11110 || !BaseIsSP)
      return giveUp();
    At.Depth += (First & 0x80 ? 1 : -1) *
                (First & 0x200 ? Twelve : expandImmediate(Twelve));
  }
  return true;
}

/// Follows `mov pc, Register` where it ends a `switch` as GCC writes one for
/// the Cortex-M0, which libgcc's division of floats has:
///
///   cmp  index, #last      and a branch or two
///   ldr  table, =address
///   lsls offset, index, #2
///   ldr  register, [table, offset]
bool Walker::followThumbSwitch(const Position &At, unsigned Register) {
  uint64_t TableLoadAt = At.Address - 8;
  uint16_t TableLoad = wordAt(TableLoadAt), Shift = wordAt(TableLoadAt + 2);
  unsigned Table = TableLoad >> 8 & 7, Index = Shift >> 3 & 7;
  bool SkipsJump = wordAt(TableLoadAt - 4) == 0xD900; // bls over a b
  uint16_t Compare = wordAt(TableLoadAt - (SkipsJump ? 6 : 4));
  if (TableLoad >> 11 != 0b01001 || Shift >> 6 != 2 ||
      wordAt(TableLoadAt + 4) !=
          (0x5800 | (Shift & 7) << 6 | Table << 3 | Register) ||
      Compare >> 8 != (0x28 | Index) ||
      (!SkipsJump && wordAt(TableLoadAt - 2) >> 8 != 0xD8)) // bhi
    return giveUp();

  auto AddressAt = [&](uint64_t Where) {
    return uint64_t(wordAt(Where + 2)) << 16 | wordAt(Where);
  };
  uint64_t Entries =
      AddressAt(alignDown(TableLoadAt + 4, 4) + 4 * uint64_t(TableLoad & 0xFF));
  for (uint64_t Case = 0; Case <= (Compare & 0xFF); ++Case)
    branch(At, AddressAt(Entries + 4 * Case) & ~uint64_t(1));
  return false;
}

bool Walker::stepThumb(Position &At) {
  uint16_t Word = wordAt(At.Address);
  At.Address += 2;
  if (Word >> 11 >= 0b11101) {
    At.Address += 2;
    return stepWideThumb(At, Word, wordAt(At.Address - 2));
  }
  uint64_t PC = At.Address + 2;
  if ((Word & 0xF600) == 0xB400) { // push or pop
    At.Depth +=
        int64_t(Word & 0x800 ? -4 : 4) * popcount<uint16_t>(Word & 0x1FF);
    return Word >> 8 != 0xBD;
  }
  if (Word >> 8 == 0xB0) { // add or sub sp
    At.Depth += int64_t(Word & 0x80 ? 4 : -4) * (Word & 0x7F);
  } else if (Word >> 8 == 0xBF && (Word & 0xF)) { // it
    At.Conditional = 4 - countr_zero(Word);
  } else if ((Word & 0xF500) == 0xB100) { // cbz or cbnz
    branch(At, PC + ((Word >> 3 & 0x40) | (Word >> 2 & 0x3E)));
  } else if (Word >> 12 == 0xD &&
             Word >> 9 != 0b1101111) { // a conditional branch
    branch(At, PC + 2 * SignExtend64<8>(Word));
  } else if (Word >> 11 == 0b11100) { // b
    branch(At, PC + 2 * SignExtend64<11>(Word));
    return false;
  } else if (Word == 0x4770 || Word >> 8 == 0xDE) { // bx lr, or udf
    return false;
  } else if (Word >> 8 == 0x47) { // bx or blx
    giveUp();
    return Word & 0x80;
  } else if ((Word & 0xFFC7) == 0x4687) { // mov pc, r0 to r7
    return followThumbSwitch(At, Word >> 3 & 7);
  } else if ((Word & 0xFD85) == 0x4485) { // add or mov to SP or PC
    return giveUp();
  }
  return true;
}

} // namespace biplanc::backend
