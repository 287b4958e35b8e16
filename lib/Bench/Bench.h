//===- Bench.h - What is wired to a simulated board -------------*- C++ -*-===//

#ifndef BIPLANC_BENCH_BENCH_H
#define BIPLANC_BENCH_BENCH_H

#include "Board/Board.h"

namespace biplanc {

struct PinSetting {
  uint64_t Us = 0;
  bool IsAnalog = false;
  /// A ChipPin, or a channel of the ADC.
  uint8_t Index = 0;
  uint16_t Value = 0;
};

/// Reads `20`, `0.5ms`, `580us` or `1.5s` as a whole number of microseconds.
std::optional<uint64_t> parseTime(llvm::StringRef Text);

struct Bench {
  /// In the order of their times.
  std::vector<PinSetting> Settings;
  /// The first registers of the part at each I2C address.
  std::map<uint8_t, std::vector<uint8_t>> I2CParts;
  bool HasSPIPart = false;
  /// Where to write a PinLog, if anywhere.
  std::string PinLogFile;
  /// A file as long as the EEPROM, which the run changes in place.
  std::string EEPROMFile;

  /// Each takes the value of an option: `--set A0=512@20`, `--i2c 0x48=25,128`.
  /// @{
  llvm::Error addSetting(llvm::StringRef Text, const Board &Target);
  llvm::Error addI2CPart(llvm::StringRef Text);
  /// @}

  bool hasParts() const { return HasSPIPart || !I2CParts.empty(); }

  /// For a runner that is a program of its own. runtime/host/bench.c reads the
  /// file too.
  /// @{
  llvm::Error save(llvm::StringRef Path) const;
  static llvm::Expected<Bench> load(llvm::StringRef Path);
  /// @}
};

} // namespace biplanc

#endif
