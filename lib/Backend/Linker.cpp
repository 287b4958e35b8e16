//===- Linker.cpp - Running LLD, in this process --------------------------===//

#include "Backend/Stages.h"
#include "lld/Common/Driver.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"

LLD_HAS_DRIVER(elf)

using namespace llvm;

namespace biplanc::backend {

static Expected<std::vector<std::string>>
linkerArguments(const Job &J, const std::string &Object,
                const StackBound &Stack) {
  auto ForChip = readRuntimeArguments(J.Target, "link.args");
  if (!ForChip)
    return ForChip;

  std::vector<std::string> Arguments = {"ld.lld", "--gc-sections",
                                        "--threads=1", "--no-demangle",
                                        "--no-warnings"};
  auto Define = [&](StringRef Name, uint64_t Value) {
    Arguments.push_back(formatv("--defsym={0}={1}", Name, Value));
  };
  Define("bp_stack_reserve", Stack.Reserve);
  // On a board, recursion gets at least a quarter of the RAM that is taken.
  Define("bp_stack_need",
         Stack.Deepest + (Stack.HasRecursion ? J.Target.EmulatedRAM / 4 : 0));
  if (!J.Target.isHost()) {
    Define("bp_flash_start", J.Target.FlashStart);
    Define("bp_ram_start", J.Target.RAMStart);
    Define("bp_ram_size", J.Target.RAMSize);
    Define("bp_emulated_ram", J.Target.EmulatedRAM);

    Arguments.push_back("--script=" + runtimePath(J.Target, "link.ld"));
    if (shortCallsMayMiss(J.Target))
      Arguments.emplace_back("--emit-relocs");
    // A dropped function would be described at 0, where there is other code.
    for (StringRef Section : {".debug_info", ".debug_line"})
      Arguments.push_back(
          formatv("-zdead-reloc-in-nonalloc={0}=0x7fff0000", Section));
  }
  for (const sema::Function *F : J.Program.Functions)
    if (F->Link == Linkage::Export)
      Arguments.push_back("--undefined=" + F->Name.str());

  for (const std::string &Argument : *ForChip) {
    if (Argument != "@OBJECTS@") {
      Arguments.push_back(Argument);
      continue;
    }
    Arguments.push_back(Object);
    // LLD would take a name that starts with '-' or '@' for something else.
    for (const std::string &Path : J.Objects)
      Arguments.push_back(Path.starts_with('/') ? Path : "./" + Path);
  }
  return Arguments;
}

static Error explainFailure(const Job &J, StringRef Messages) {
  for (const sema::Function *F : J.Program.Functions)
    if (F->Link == Linkage::Extern &&
        Messages.contains(("undefined symbol: " + F->Name + "\n").str()))
      J.Diags.report(F->Loc, Diag::UndefinedExtern, F->Name);
  if (J.Diags.hasErrors())
    return reportedError();
  if (Messages.contains("undefined symbol: __heap_"))
    return createStringError("the program's C needs malloc, but " +
                             J.Target.Name +
                             " has no heap; use static arrays instead");
  return createStringError("cannot link the program:\n" + Messages.rtrim());
}

Expected<std::string> link(const Job &J, StringRef Object,
                           const StackBound &Stack) {
  std::string ObjectPath = J.ScratchFolder + "/program.o";
  std::string LinkedPath = J.ScratchFolder + "/linked";
  if (Error Failure = writeToOutput(ObjectPath, [&](raw_ostream &OS) {
        OS << Object;
        return Error::success();
      }))
    return Failure;
  auto Arguments = linkerArguments(J, ObjectPath, Stack);
  if (!Arguments)
    return Arguments.takeError();

  std::vector<const char *> Command;
  for (const std::string &Argument : *Arguments)
    Command.push_back(Argument.c_str());
  Command.insert(Command.end(), {"-o", LinkedPath.c_str()});
  std::string Messages;
  raw_string_ostream OS(Messages);
  if (lld::lldMain(Command, OS, OS, {{lld::Gnu, &lld::elf::link}}).retCode)
    return explainFailure(J, Messages);

  auto Linked = MemoryBuffer::getFile(LinkedPath);
  if (!Linked)
    return createFileError(LinkedPath, Linked.getError());
  return (*Linked)->getBuffer().str();
}

} // namespace biplanc::backend
