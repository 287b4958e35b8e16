//===- QemuEEPROM.cpp - Carrying --eeprom's file into QEMU and back -------===//

#include "Emulate/EEPROMFile.h"
#include "Emulate/Qemu/QemuRun.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;

namespace biplanc {

Error QemuRun::loadEEPROM() {
  std::optional<EEPROMFile> File = EEPROMFile::of(Target, Image, Request);
  if (!File)
    return Error::success();
  Expected<std::string> Pages = File->readAsPages();
  if (!Pages)
    return Pages.takeError();
  Debugger.writeBytes(File->Pages.Start, *Pages);
  return Error::success();
}

Error QemuRun::keepEEPROM() {
  std::optional<EEPROMFile> File = EEPROMFile::of(Target, Image, Request);
  if (!File)
    return Error::success();
  if (std::exchange(IsRunning, false)) {
    Debugger.interrupt();
    Debugger.awaitStop();
  }
  // QEMU drops the writes to an STM32's flash.
  bool IsInRAM = Machine.isSTM32();
  uint32_t Count = IsInRAM ? EEPROMFile::StateBytes : File->Pages.bytes();
  std::string Contents = Debugger.readBytes(
      IsInRAM ? File->StateAddress : File->Pages.Start, Count);
  if (Contents.size() == Count)
    return IsInRAM ? File->keepState(Contents) : File->keepPages(Contents);
  WithColor::note(errs(), "biplanc")
      << "QEMU has ended, so what this run wrote to eeprom[] is lost\n";
  return Error::success();
}

} // namespace biplanc
