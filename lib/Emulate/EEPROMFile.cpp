//===- EEPROMFile.cpp - --eeprom's file, for a chip with flash ------------===//

#include "Emulate/EEPROMFile.h"
#include "runtime/eeprom/layout.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/raw_ostream.h"
#include <cstring>

using namespace llvm;

namespace biplanc {

static_assert(endianness::native == endianness::little,
              "the chips' words are copied as they are");

const uint32_t EEPROMFile::StateBytes = sizeof(eeprom_state);

std::optional<EEPROMFile> EEPROMFile::of(const Board &Target,
                                         const Firmware &Image,
                                         const RunRequest &Request) {
  std::optional<uint32_t> State = Image.addressOf(EEPROMStateSymbol);
  if (!State || Request.EEPROMFile.empty())
    return std::nullopt;
  return EEPROMFile{pagesForEEPROM(Target), *State, Request.EEPROMFile,
                    Target.EEPROMSize};
}

static Expected<std::string> readFile(StringRef Path) {
  auto File = MemoryBuffer::getFile(Path);
  if (!File)
    return createFileError(Path, File.getError());
  return (*File)->getBuffer().str();
}

Expected<std::string> EEPROMFile::readAsPages() const {
  Expected<std::string> Bytes = readFile(Path);
  if (!Bytes)
    return Bytes;
  std::vector<uint32_t> Words(Pages.bytes() / 4, EEPROM_BLANK);
  Words[EEPROM_MAGIC_AT] = EEPROM_MAGIC;
  Words[EEPROM_GENERATION_AT] = 1;
  Words[EEPROM_COMPLEMENT_AT] = ~1U;
  Bytes->copy(reinterpret_cast<char *>(&Words[EEPROM_SNAPSHOT_AT]), Size);
  // A bank counts only once it has a record.
  Words[EEPROM_LOG_AT] = eeprom_record(0, Words[EEPROM_SNAPSHOT_AT]);
  return std::string(reinterpret_cast<char *>(Words.data()), Pages.bytes());
}

static Error keep(const EEPROMFile &File, const eeprom_state &State) {
  Expected<std::string> Bytes = readFile(File.Path);
  if (!Bytes)
    return Bytes.takeError();
  Bytes->replace(0, File.Size, reinterpret_cast<const char *>(State.words),
                 File.Size);
  return writeToOutput(File.Path, [&](raw_ostream &OS) {
    OS << *Bytes;
    return Error::success();
  });
}

Error EEPROMFile::keepPages(StringRef Contents) const {
  std::vector<uint32_t> Words(Pages.bytes() / 4);
  assert(Contents.size() == Pages.bytes());
  std::memcpy(Words.data(), Contents.data(), Pages.bytes());
  eeprom_state State = {};
  eeprom_load(&State, Words.data(), Pages.BankBytes / 4);
  return keep(*this, State);
}

Error EEPROMFile::keepState(StringRef Contents) const {
  assert(Contents.size() == StateBytes);
  // Until start-up has run, the flag is whatever RAM held.
  if (Contents[offsetof(eeprom_state, is_loaded)] != 1)
    return Error::success();
  eeprom_state State = {};
  std::memcpy(&State, Contents.data(), StateBytes);
  return keep(*this, State);
}

} // namespace biplanc
