//===- BoardReader.cpp - A board's chip, memory and flasher ---------------===//

#include "Board/BoardReader.h"
#include "Basic/Installation.h"
#include "Basic/Limits.h"
#include "runtime/eeprom/layout.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace biplanc {

Board BoardReader::read() {
  Result.Description = File.string("description");
  Result.Chip = File.string("chip");
  Result.StringSize = File.number("string-size", 1, limits::StringBytes);
  Result.EEPROMSize = File.numberOr(0, "eeprom", 0, INT16_MAX);
  Result.Emulator = File.string("emulator");
  Result.ImageEnding = File.string("image");
  readArchitecture();
  checkAgainstChip();
  if (!Result.isHost()) {
    Result.Triple = File.string("triple");
    Result.CPU = File.string("cpu");
    Result.Machine = File.string("machine");
    Result.VectorSlots = File.number("vectors", 1, 512);
    readMemory();
    readClock();
    readFlasher();
    readPins();
  } else if (!Result.ImageEnding.empty() && Result.ImageEnding != ".elf") {
    File.reject("image", "must be empty or .elf");
  }
  readPinNames();
  readAnalogInputs();
  return std::move(Result);
}

void BoardReader::readArchitecture() {
  std::string Name = File.string("architecture");
  if (Name == "avr")
    Result.Arch = Architecture::AVR;
  else if (Name == "cortex-m")
    Result.Arch = Architecture::CortexM;
  else if (Name != "host")
    File.reject("architecture", "must be avr, cortex-m or host");
}

/// Each chip's runtime was compiled along with biplanc, for that chip alone.
void BoardReader::checkAgainstChip() {
  bool IsHost = Result.Chip == "host";
  std::optional<BoardFile> Chip;
  if (!StringRef(Result.Chip).contains('/'))
    Chip = expectedToOptional(BoardFile::load(
        sharedPath(IsHost ? "boards/host.json"
                          : "boards/chips/" + Result.Chip + ".json")));
  if (!Chip)
    return File.reject("chip", "is none that biplanc has a runtime for");
  for (StringRef Key : {"architecture", "triple", "cpu", "emulator"})
    if (Chip->has(Key) && File.string(Key) != Chip->string(Key))
      File.reject(File.setsItself("chip") ? "chip" : Key,
                  "does not fit: the " + Key + " of the " + Result.Chip +
                      " is " + Chip->string(Key));
  if (Result.Arch != Architecture::AVR)
    return;
  // Other chips come in several sizes, but an AVR's name fixes its memory.
  for (StringRef Key : {"flash", "ram", "eeprom"})
    if (File.has(Key) && Chip->has(Key))
      File.number(Key, 0, Chip->number(Key, 0, INT32_MAX));
}

void BoardReader::readMemory() {
  Result.FlashStart = File.number("flash-start", 0, INT32_MAX);
  Result.FlashSize = File.number("flash", 1, INT32_MAX);
  Result.RAMStart = File.number("ram-start", 0, INT32_MAX);
  Result.RAMSize = File.number("ram", 4, limits::ArrayBytes);
  Result.EmulatedRAM =
      std::min(Result.RAMSize, File.numberOr(Result.RAMSize, "emulated-ram", 4,
                                             limits::ArrayBytes));
  if (Result.EEPROMSize && Result.Arch != Architecture::AVR)
    File.number("eeprom", 0, EEPROM_BYTES);
}

/// The runtime would keep the wrong time with a clock that it cannot set up.
void BoardReader::readClock() {
  constexpr uint32_t MHz = 1'000'000;
  Result.ClockHz =
      File.number("clock", File.number("lowest-clock", 1, INT32_MAX),
                  File.number("highest-clock", 1, INT32_MAX));
  Result.CrystalHz = File.numberOr(
      0, "crystal", 4 * MHz,
      File.numberOr(26 * MHz, "highest-crystal", 4 * MHz, 26 * MHz));
  if (Result.CrystalHz % MHz)
    File.reject("crystal", "must be a whole number of megahertz");
  uint32_t Step = File.numberOr(Result.CrystalHz, "clock-step", 1, INT32_MAX);
  if (Step && Result.ClockHz % Step)
    File.reject("clock", "must be a multiple of " + Twine(Step));
  // A PLL that takes the crystal undivided has these factors.
  if (Result.CrystalHz && Step == Result.CrystalHz &&
      (Result.ClockHz < 2 * Step || Result.ClockHz > 16 * Step))
    File.reject("clock", "must be from 2 to 16 times the crystal");
  if (!Result.CrystalHz && StringRef(Result.Chip).starts_with("stm32"))
    File.number("crystal", 0, 0);
}

void BoardReader::readFlasher() {
  Flasher &How = Result.Flashing;
  std::string Tool = File.stringOr("", "flasher");
  How.Tool = StringSwitch<Flasher::Kind>(Tool)
                 .Case("avrdude", Flasher::Avrdude)
                 .Case("openocd", Flasher::OpenOCD)
                 .Case("dfu-util", Flasher::DfuUtil)
                 .Case("drive", Flasher::Drive)
                 .Default(Flasher::None);
  if (How.Tool == Flasher::None && !Tool.empty())
    File.reject("flasher", "must be avrdude, openocd, dfu-util or drive");
  How.Arguments = File.strings("flasher-arguments");
  How.Programmer = File.stringOr("", "programmer");
  How.Baud = File.numberOr(0, "upload-baud", 0, INT32_MAX);
  How.DriveLabel = How.Tool == Flasher::Drive ? File.string("drive")
                                              : File.stringOr("", "drive");
  How.USBVendors = File.strings("usb-vendors");
  How.NoAnswerHint = File.stringOr("", "no-answer-hint");

  Result.UF2Family = File.numberOr(0, "uf2-family", 0, UINT32_MAX);
  if (!is_contained({".elf", ".hex", ".bin", ".uf2"}, Result.ImageEnding))
    File.reject("image", "must be .elf, .hex, .bin or .uf2");
  if (Result.ImageEnding == ".uf2" && !Result.UF2Family)
    File.reject("image", "can be .uf2 only with a 'uf2-family'");
}

Expected<Board> loadBoard(StringRef NameOrPath) {
  Expected<BoardFile> File = BoardFile::load(NameOrPath);
  if (!File)
    return File.takeError();
  Board Result = BoardReader(*File).read();
  if (Error E = File->finish())
    return E;
  Result.Name = sys::path::stem(NameOrPath);
  Result.Files = File->paths();
  return Result;
}

} // namespace biplanc
