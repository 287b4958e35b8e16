//===- Reach.cpp - Whether AVR's short calls and jumps arrive -------------===//
//
// LLD keeps the low bits of the distance, as suits a chip with 8 KB of flash.
//
//===----------------------------------------------------------------------===//

#include "Backend/Stages.h"
#include "llvm/Object/ELFObjectFile.h"

using namespace llvm;
using namespace llvm::object;

namespace biplanc::backend {

bool shortCallsMayMiss(const Board &Target) {
  constexpr uint64_t WrappedBytes = 8192;
  return Target.Arch == Architecture::AVR && Target.FlashSize > WrappedBytes;
}

Error checkReach(StringRef Linked) {
  constexpr int64_t WordBytes = 2;
  auto File = openImage(Linked);
  if (!File)
    return File.takeError();
  for (const SectionRef &Section : (*File)->sections()) {
    for (ELFRelocationRef Use : Section.relocations()) {
      if (Use.getType() != ELF::R_AVR_13_PCREL ||
          Use.getSymbol() == (*File)->symbol_end())
        continue;
      uint64_t Target =
          cantFail(Use.getSymbol()->getAddress()) + cantFail(Use.getAddend());
      if (!isInt<13>(int64_t(Target - Use.getOffset()) - WordBytes))
        return make_error<CallDoesNotReach>();
    }
  }
  return Error::success();
}

} // namespace biplanc::backend
