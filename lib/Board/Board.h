//===- Board.h - What biplanc knows about a board ---------------*- C++ -*-===//

#ifndef BIPLANC_BOARD_BOARD_H
#define BIPLANC_BOARD_BOARD_H

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"
#include <bitset>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace biplanc {

enum class Architecture : uint8_t { Host, AVR, CortexM };

/// A pin as the chip numbers it: its port times the port's width, plus its bit.
using ChipPin = uint8_t;
inline constexpr ChipPin NoPin = 0xFF;

inline constexpr unsigned HostPinCount = 256;

/// A device of which a board has several, each wired to its own pins.
struct PinUnits {
  /// By the number printed on the board, with NoPin for a pin that has none.
  std::vector<uint8_t> OfPin;
  /// The pins whose unit a console in software takes for itself.
  std::vector<unsigned> TakenByConsole;

  std::optional<uint8_t> unitOf(int64_t Pin) const;
  /// A bit for the unit of each of the pins.
  uint32_t unitsOf(const std::bitset<HostPinCount> &Pins) const;
  PinUnits besideConsole() const;
};

struct BusPins {
  ChipPin SDA = NoPin, SCL = NoPin;
  ChipPin SCK = NoPin, MOSI = NoPin, MISO = NoPin;
};

struct Flasher {
  enum Kind : uint8_t { None, Avrdude, OpenOCD, DfuUtil, Drive };
  Kind Tool = None;
  std::vector<std::string> Arguments;
  /// avrdude's name for the bootloader or programmer.
  std::string Programmer;
  /// 0 for a programmer that is on no serial port.
  uint32_t Baud = 0;
  /// The label of the drive that the board appears as.
  std::string DriveLabel;
  /// Who makes the board's USB serial chip, as four hexadecimal digits.
  std::vector<std::string> USBVendors;
  /// What to try when the board is not found, or does not answer.
  std::string NoAnswerHint;
};

/// A board file with everything that it inherits filled in.
struct Board {
  std::string Name;
  std::string Description;
  /// Its own file, and those that it inherits from.
  std::vector<std::string> Files;

  Architecture Arch = Architecture::Host;
  std::string Triple;
  std::string CPU;
  /// The chip's name, and the folder of its runtime under
  /// share/biplanc/runtime.
  std::string Chip;
  uint32_t ClockHz = 0;
  uint32_t CrystalHz = 0;
  unsigned VectorSlots = 0;

  /// The memory that programs may use. The host's sizes are 0: it has no limit.
  uint32_t FlashStart = 0;
  uint32_t FlashSize = 0;
  uint32_t RAMStart = 0;
  uint32_t RAMSize = 0;
  uint32_t EEPROMSize = 0;
  unsigned StringSize = 0;

  /// By the number printed on the board, with NoPin in the gaps. Empty on the
  /// host, whose pins are their own numbers.
  std::vector<ChipPin> Pins;
  /// ADC channels, by each number that `adc read` takes for them.
  std::vector<ChipPin> AnalogChannels;
  /// The numbers of the pins that have a channel, as opposed to its other name.
  std::vector<unsigned> AnalogPins;
  std::map<std::string, unsigned, std::less<>> PinNames;
  /// Those of the names that labelOf() passes over.
  std::vector<std::string> FurtherNames;
  /// See runtime/devices.h.
  PinUnits PWMOutputs;
  PinUnits InterruptLines;
  /// See runtime/firmware/uarts.h.
  PinUnits UARTRx, UARTTx;
  BusPins Buses;
  ChipPin ConsoleTx = NoPin;
  ChipPin ConsoleRx = NoPin;
  uint32_t ConsoleBaud = 0;
  ChipPin LEDSink = NoPin;
  ChipPin PowerPin = NoPin;
  /// By the bootloader, when it starts the program.
  bool UARTIsLeftOn = false;

  /// "native", "simavr", "qemu" or "rp2040js", and its name for the machine.
  std::string Emulator;
  std::string Machine;
  /// No more than RAMSize.
  uint32_t EmulatedRAM = 0;

  Flasher Flashing;
  /// The ending of the image that the board's flasher takes.
  std::string ImageEnding;
  /// 0 for a chip that takes no `.uf2` image.
  uint32_t UF2Family = 0;

  bool isHost() const { return Arch == Architecture::Host; }
  std::optional<ChipPin> chipPin(int64_t Number) const;
  std::optional<uint8_t> analogChannel(int64_t Number) const;
  /// The name that the board gives the pin, or else its number.
  std::string labelOf(unsigned Number) const;
  bool hasI2C() const { return isHost() || Buses.SDA != NoPin; }
  bool hasSPI() const { return isHost() || Buses.SCK != NoPin; }
  /// Lists what the board has besides pins, a clock and a console.
  std::vector<std::string> devices() const;
};

inline bool isBoardPath(llvm::StringRef NameOrPath) {
  return NameOrPath.ends_with(".json") || NameOrPath.contains('/');
}

/// Loads a built-in board by its name, or a board file by its path.
llvm::Expected<Board> loadBoard(llvm::StringRef NameOrPath);

/// The names of the built-in boards, in order.
std::vector<std::string> listBoards();

} // namespace biplanc

#endif
