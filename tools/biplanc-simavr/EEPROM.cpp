//===- EEPROM.cpp - An AVR's EEPROM, and its file -------------------------===//

#include "EEPROM.h"
#include "llvm/Support/MemoryBuffer.h"

using namespace llvm;

namespace biplanc {

namespace {
enum ControlBit : uint8_t {
  EERE = 1,
  EEPE = 2,
  EEMPE = 4,
  EERIE = 8,
  EraseOnly = 16,
  WriteOnly = 32
};
} // namespace

EEPROM::EEPROM(Chip &Mcu)
    : Mcu(Mcu), Memory(*Mcu.find<avr_eeprom_t>("eeprom")),
      Ready(Mcu, Memory.ready, [this] {
        return !IsWriting && this->Mcu.clocks() != Chip::Clocks::None;
      }) {
  EndOfPermission = [this] {
    control() &= ~EEMPE;
    return 0;
  };
  EndOfWrite = [this] {
    IsWriting = false;
    control() &= ~EEPE;
    Ready.update();
    return 0;
  };
  Mcu.takeWrites(Memory.r_eecr, [this](uint32_t Bits) { writeControl(Bits); });
  // A write goes on through a reset.
  Mcu.onReset([this] { control() = IsWriting ? EEPE : 0; });
}

uint8_t &EEPROM::chosenByte() const {
  unsigned High = Memory.r_eearh ? Mcu.at(Memory.r_eearh) : 0;
  return Memory.eeprom[(High << 8 | Mcu.at(Memory.r_eearl)) % Memory.size];
}

void EEPROM::beginWrite() {
  constexpr uint64_t WholeUs = 3400, HalfUs = 1800;
  Mcu.trace("eeprom-write");
  if (!(control() & WriteOnly))
    chosenByte() = UINT8_MAX;
  if (!(control() & EraseOnly))
    chosenByte() &= Mcu.at(Memory.r_eedr);
  IsWriting = true;
  control() = (control() & ~EEMPE) | EEPE;
  uint64_t Us = control() & (EraseOnly | WriteOnly) ? HalfUs : WholeUs;
  Mcu.schedule(Mcu.cyclesIn(Us) / 1000, EndOfWrite);
}

void EEPROM::writeControl(uint8_t Bits) {
  constexpr uint64_t CyclesOfPermission = 4;
  bool MayWrite = control() & EEMPE;
  uint8_t Changed = EERIE | EEMPE | (IsWriting ? 0 : EraseOnly | WriteOnly);
  control() = (control() & ~Changed) | (Bits & Changed);
  if (!MayWrite && (Bits & EEMPE))
    Mcu.schedule(CyclesOfPermission, EndOfPermission);
  if (IsWriting)
    return;
  if (MayWrite && (Bits & EEPE))
    beginWrite();
  else if (Bits & EERE)
    Mcu.at(Memory.r_eedr) = chosenByte();
}

Error EEPROM::load(StringRef Path) {
  if (Path.empty())
    return Error::success();
  auto File = MemoryBuffer::getFile(Path);
  if (!File)
    return createFileError(Path, File.getError());
  std::ranges::copy((*File)->getBuffer().take_front(Memory.size),
                    Memory.eeprom);
  return Error::success();
}

Error EEPROM::save(StringRef Path) const {
  if (Path.empty())
    return Error::success();
  auto File = WriteThroughMemoryBuffer::getFile(Path);
  if (!File)
    return createFileError(Path, File.getError());
  std::copy_n(Memory.eeprom,
              std::min<size_t>(Memory.size, (*File)->getBufferSize()),
              (*File)->getBufferStart());
  return Error::success();
}

} // namespace biplanc
