//===- Firmware.h - A board's image and its marks ---------------*- C++ -*-===//

#ifndef BIPLANC_EMULATE_FIRMWARE_H
#define BIPLANC_EMULATE_FIRMWARE_H

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace biplanc {

/// The labels of runtime/firmware/marks.h, and that of runtime/nrf51/pins.c.
enum class Mark : uint8_t { Halt, Fault, Crash, Poll, Wait, Sleep, Port, Lend };

/// What an emulator needs from a board's ELF file.
class Firmware {
public:
  /// What flash holds where nothing has been written.
  static constexpr uint8_t ErasedByte = 0xFF;
  /// What emulators fill RAM with. A real chip's RAM does not start as zeros,
  /// and start-up code that relied on that should fail here too.
  static constexpr uint8_t UnsetRAMByte = 0xA5;

  static llvm::Expected<Firmware> load(llvm::StringRef Path,
                                       uint32_t FlashStart, uint32_t FlashSize);

  /// The bytes that a flasher would write, from the start of flash.
  llvm::StringRef flash() const { return Flash; }

  /// Changes the word of flash that a symbol names, if there is such a symbol.
  void patch(llvm::StringRef Name, uint32_t Value);
  /// Replaces the instruction of 16 bits at each mark of a kind.
  void patch(Mark Kind, uint16_t Instruction);

  const std::map<uint32_t, Mark> &marks() const { return Marks; }
  std::optional<Mark> markAt(uint32_t Address) const;
  bool hasMark(Mark Kind) const;

  std::optional<uint32_t> addressOf(llvm::StringRef Name) const;
  /// An address of code for a message: "0x1a4 in parse".
  std::string describe(uint32_t Address) const;

private:
  struct Symbol {
    std::string Name;
    uint32_t Address;
    /// 0 for anything but a function.
    uint32_t CodeSize;
  };
  class Reader;

  uint32_t FlashStart = 0;
  std::string Flash;
  std::map<uint32_t, Mark> Marks;
  std::vector<Symbol> Symbols;
};

} // namespace biplanc

#endif
