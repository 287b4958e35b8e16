//===- EEPROMRoom.cpp - Keeping an image out of eeprom[]'s pages ----------===//

#include "Backend/EEPROMRoom.h"
#include "Backend/Stages.h"
#include "Board/EEPROMPages.h"
#include "llvm/Object/ELFObjectFile.h"

using namespace llvm;
using namespace llvm::object;

namespace biplanc::backend {

Error checkRoomForEEPROM(StringRef ELF, const Job &J) {
  const Board &Target = J.Target;
  EEPROMPages Pages = pagesForEEPROM(Target);
  if (!Pages.BankBytes)
    return Error::success();
  auto File = openImage(ELF);
  if (!File)
    return File.takeError();
  if (none_of((*File)->symbols(), [](const SymbolRef &Symbol) {
        return cantFail(Symbol.getName()) == EEPROMStateSymbol;
      }))
    return Error::success();

  uint32_t End = 0;
  for (const auto &Segment :
       cantFail(cast<ELF32LEObjectFile>(**File).getELFFile().program_headers()))
    if (Segment.p_type == ELF::PT_LOAD && Segment.p_filesz)
      End = std::max<uint32_t>(End, Segment.p_paddr + Segment.p_filesz);
  if (End <= Pages.Start)
    return Error::success();
  return createStringError(formatv(
      "{0} needs {1} bytes of flash, but {2} has {3} beside the {4} that keep "
      "eeprom[]; shorten it{5}, do without eeprom[], or use a larger board",
      J.Sources.path(0), End - Target.FlashStart, Target.Name,
      Pages.Start - Target.FlashStart, Pages.bytes(),
      J.Opts.Level == OptLevel::Oz ? "" : ", build with -Oz"));
}

} // namespace biplanc::backend
