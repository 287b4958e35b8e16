//===- Fit.cpp - Whether firmware fits its board --------------------------===//

#include "Backend/Stages.h"
#include "llvm/Object/ELFObjectFile.h"

using namespace llvm;

namespace biplanc::backend {

Expected<MemoryUse> measure(StringRef ELF) {
  auto File = openImage(ELF);
  if (!File)
    return File.takeError();

  MemoryUse Used;
  for (object::ELFSectionRef Section : (*File)->sections()) {
    Expected<StringRef> Name = Section.getName();
    if (!Name)
      return Name.takeError();
    if (!(Section.getFlags() & ELF::SHF_ALLOC))
      continue;
    // A variable's first value is kept in flash.
    if (!Section.isBSS())
      Used.Flash += Section.getSize();
    // The room for .tbss is part of .bss.
    if ((Section.isBSS() && *Name != ".tbss") || Name->starts_with(".data") ||
        *Name == ".tdata")
      Used.Variables += Section.getSize();
  }
  return Used;
}

Error checkFit(const MemoryUse &Used, const Job &J) {
  StringRef Path = J.Sources.path(0);
  const Board &Target = J.Target;
  if (Used.Flash > Target.FlashSize)
    return make_error<CodeDoesNotFit>(
        formatv("{0} needs {1} bytes of flash, but {2} has {3}; shorten it{4}, "
                "or use a larger board",
                Path, Used.Flash, Target.Name, Target.FlashSize,
                J.Opts.Level == OptLevel::Oz ? "" : ", build with -Oz")
            .str(),
        inconvertibleErrorCode());
  uint64_t RAM = Used.Variables + Used.Stack.Deepest;
  if (RAM <= Target.RAMSize)
    return Error::success();
  std::string Message = formatv(
      "{0} needs {1} bytes of RAM ({2} for variables, {3} for the stack), "
      "but {4} has {5}; use smaller arrays, --string-size or --mem-size, or "
      "a larger board",
      Path, RAM, Used.Variables, Used.Stack.Deepest, Target.Name,
      Target.RAMSize);
  if (Used.Variables >= Target.RAMSize)
    return createStringError(Message);
  return make_error<StackDoesNotFit>(
      Message +
          "\n  the deepest calls, with their bytes: " + Used.Stack.DeepestChain,
      inconvertibleErrorCode());
}

} // namespace biplanc::backend
