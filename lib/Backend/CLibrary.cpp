//===- CLibrary.cpp - The runtime's part in a board's C library -----------===//
//
// The library is machine code that is linked last, so what it will want has to
// be foreseen from the names that the user's C uses.
//
//===----------------------------------------------------------------------===//

#include "Backend/Stages.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace biplanc::backend {

// `__iob` is avr-libc's name for all three streams.
static constexpr std::array Writers = {
    "__iob", "perror", "printf", "printf_P", "putchar",
    "puts",  "puts_P", "stderr", "stdout",   "vprintf"};
static constexpr std::array Readers = {
    "fgetc",   "fgets", "fread", "fscanf",  "fscanf_P", "getc",
    "getchar", "gets",  "scanf", "scanf_P", "stdin",    "vscanf"};

static void setFlag(Module &Runtime, StringRef Flag, bool IsOn = true) {
  if (GlobalVariable *V = Runtime.getGlobalVariable(Flag))
    V->setInitializer(ConstantInt::get(V->getValueType(), IsOn));
}

StringSet<> supportCLibrary(Module &Runtime, const StringSet<> &Used) {
  StringSet<> Provided;
  auto Provide = [&](StringRef Name) {
    GlobalValue *V = Runtime.getNamedValue(("hal_libc_" + Name).str());
    if (!V)
      return;
    V->setName(Name);
    // The user's C may bring its own.
    V->setLinkage(GlobalValue::WeakAnyLinkage);
    Provided.insert(Name);
  };
  auto IsUsed = [&](StringRef Name) { return Used.contains(Name); };

  bool Writes = any_of(Writers, IsUsed);
  bool Reads = any_of(Readers, IsUsed);
  if (Writes || Reads)
    for (StringRef Stream : {"__iob", "stdin", "stdout", "stderr"})
      Provide(Stream);
  if (!Provided.empty()) {
    setFlag(Runtime, "bp_uses_output");
    if (Reads)
      setFlag(Runtime, "bp_uses_input");
  }
  if (!Used.empty())
    Provide("__tls");
  if (IsUsed("exit"))
    Provide("exit");
  return Provided;
}

void supportConstructors(Module &Runtime,
                         ArrayRef<std::unique_ptr<Module>> Compiled,
                         const ForeignSymbols &Foreign) {
  auto AnyHas = [&](StringRef List) {
    return any_of(Compiled, [&](const std::unique_ptr<Module> &C) {
      return C->getNamedValue(List);
    });
  };
  setFlag(Runtime, "bp_has_constructors",
          Foreign.HasConstructors || AnyHas("llvm.global_ctors"));
  setFlag(Runtime, "bp_has_destructors",
          Foreign.HasDestructors || AnyHas("llvm.global_dtors"));
}

} // namespace biplanc::backend
