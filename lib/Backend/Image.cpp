//===- Image.cpp - Firmware in the forms that flashers take ---------------===//

#include "Backend/Stages.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ObjCopy/ConfigManager.h"
#include "llvm/ObjCopy/ObjCopy.h"
#include "llvm/Object/ELFObjectFile.h"
#include "llvm/Support/CRC.h"
#include "llvm/Support/EndianStream.h"

using namespace llvm;
using namespace llvm::object;

namespace biplanc::backend {

Expected<std::unique_ptr<ObjectFile>> openImage(StringRef ELF) {
  return ObjectFile::createELFObjectFile(MemoryBufferRef(ELF, "firmware"));
}

/// CRC-32/MPEG-2. LLVM's takes each byte's bits in the other order.
static uint32_t bootChecksum(StringRef Bytes) {
  JamCRC Reflected;
  for (uint8_t Byte : Bytes.bytes())
    Reflected.update(reverseBits(Byte));
  return reverseBits(Reflected.getCRC());
}

Error sealBootCode(std::string &ELF) {
  constexpr size_t CheckedBytes = 252;
  auto File = openImage(ELF);
  if (!File)
    return File.takeError();
  for (const SymbolRef &Symbol : (*File)->symbols()) {
    if (cantFail(Symbol.getName()) != "hal_boot_checksum")
      continue;
    StringRef Flash = cantFail(cantFail(Symbol.getSection())->getContents());
    support::endian::write32le(&ELF[Flash.data() - ELF.data() + CheckedBytes],
                               bootChecksum(Flash.take_front(CheckedBytes)));
  }
  return Error::success();
}

/// Each block of 512 bytes carries one page of flash, and says where it goes.
static std::string packAsUF2(StringRef Flash, const Board &Target) {
  constexpr uint32_t BlockSize = 512, PageSize = 256, HasFamily = 0x2000;
  constexpr uint32_t FirstMagic = 0x0A324655, SecondMagic = 0x9E5D5157;
  constexpr uint32_t LastMagic = 0x0AB16F30;
  uint32_t Count = divideCeil(Flash.size(), PageSize);
  std::string Image;
  raw_string_ostream OS(Image);
  support::endian::Writer Words(OS, endianness::little);
  for (uint32_t Block = 0, Offset = 0; Block < Count;
       ++Block, Offset += PageSize) {
    Words.write<uint32_t>({FirstMagic, SecondMagic, HasFamily,
                           Target.FlashStart + Offset, PageSize, Block, Count,
                           Target.UF2Family});
    OS << Flash.substr(Offset, PageSize);
    OS.write_zeros(BlockSize - sizeof LastMagic - (Image.size() % BlockSize));
    Words.write(LastMagic);
  }
  return Image;
}

/// LLVM passes 64 KB with a segment's address, which the USB chip of an early
/// micro:bit ignores. Every reader knows the record for a linear one.
static std::string withLinearAddresses(std::string Hex) {
  constexpr StringLiteral SegmentRecord = ":02000002";
  for (size_t At = 0;
       (At = Hex.find(SegmentRecord, At)) != std::string::npos;) {
    unsigned Bank = hexDigitValue(Hex[At + SegmentRecord.size()]);
    std::string Record =
        formatv(":02000004{0:X-4}{1:X-2}", Bank, uint8_t(-6 - Bank));
    Hex.replace(At, Record.size(), Record);
  }
  return Hex;
}

Expected<std::string> convertImage(StringRef ELF, Format Wanted,
                                   const Board &Target) {
  auto File = openImage(ELF);
  if (!File)
    return File.takeError();
  objcopy::ConfigManager Settings;
  Settings.Common.OutputFormat = Wanted == Format::Hex
                                     ? objcopy::FileFormat::IHex
                                     : objcopy::FileFormat::Binary;
  // A chip starts from its vectors, so a record for the entry point could only
  // trouble a flasher.
  Settings.ELF.EntryExpr = [](uint64_t) { return 0; };
  std::string Image;
  raw_string_ostream OS(Image);
  if (Error Failure = objcopy::executeObjcopyOnBinary(Settings, **File, OS))
    return Failure;
  if (Wanted == Format::Hex)
    return withLinearAddresses(std::move(Image));
  return Wanted == Format::UF2 ? packAsUF2(Image, Target) : Image;
}

} // namespace biplanc::backend
