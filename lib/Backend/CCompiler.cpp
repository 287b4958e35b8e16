//===- CCompiler.cpp - Compiling the user's C to bitcode ------------------===//

#include "Backend/Stages.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/InstrTypes.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Program.h"

using namespace llvm;

namespace biplanc::backend {

/// avr-libc's headers use extensions of GCC that Clang lacks. It would ignore
/// PROGMEM, and the data would then be read from the wrong memory.
static constexpr std::array StandInsForAVRGCC = {
    "-D__progmem__=__section__(\".progmem.data\")", "-Dexternally_visible=used",
    "-D__HAS_DELAY_CYCLES=0"};

/// In Clang's messages, what runtime/avr/avr-gcc.h may cure, and what it
/// cannot.
static constexpr std::array SignsOfAVRGCC = {
    "attribute 'progmem'", "changes address space", "'__builtin_avr_"};
static constexpr std::array OnlyInAVRGCC = {"__memx", "__int24", "__uint24"};

/// Only the Clang of LLVM's own release is sure to write bitcode that it reads.
static Expected<std::string> findClang() {
  std::string Name = "clang-" + std::to_string(LLVM_VERSION_MAJOR);
  if (ErrorOr<std::string> Path = sys::findProgramByName(Name))
    return *Path;
  return createStringError("C files need " + Name +
                           ", which is not on the PATH; install the package " +
                           Name);
}

static Expected<std::vector<std::string>> clangCommand(const Job &J) {
  Expected<std::string> Clang = findClang();
  if (!Clang)
    return Clang.takeError();
  auto ForChip = readRuntimeArguments(J.Target, "cflags.args");
  if (!ForChip)
    return ForChip;

  // LLVM's passes run later, over the whole program.
  std::vector<std::string> Command = {*Clang,
                                      J.Target.isHost() ? "-O2" : "-Os",
                                      "-Xclang",
                                      "-disable-llvm-passes",
                                      "-fomit-frame-pointer",
                                      "-emit-llvm",
                                      "-c"};
  append_range(Command, *ForChip);
  if (!J.Target.isHost())
    Command.push_back(formatv("-DF_CPU={0}UL", J.Target.ClockHz));
  if (J.Target.Arch == Architecture::AVR)
    append_range(Command, StandInsForAVRGCC);
  // C is optimised at every level, which leaves little to say about variables.
  append_values(Command, "-gdwarf-4", "-gline-tables-only");
  if (J.Opts.WarningsAreErrors)
    Command.emplace_back("-Werror");
  if (errs().has_colors())
    Command.emplace_back("-fcolor-diagnostics");
  for (const std::string &Folder : J.Opts.IncludeFolders)
    append_values(Command, "-I", Folder);
  return Command;
}

namespace {
struct ClangRun {
  bool HasFailed = false;
  /// Why Clang did not run to its end, if it did not.
  std::string Failure;
  std::string Messages;

  bool mentions(StringRef Text) const {
    return StringRef(Messages).contains(Text);
  }
};
} // namespace

static ClangRun runClang(ArrayRef<std::string> Command, StringRef Path,
                         const Job &J) {
  SmallVector<StringRef> Words(Command);
  Words.append({"--", Path});
  std::string Log = J.ScratchFolder + "/c.log";
  std::array<std::optional<StringRef>, 3> Streams = {"", {}, Log};
  ClangRun Run;
  Run.HasFailed =
      sys::ExecuteAndWait(Words[0], Words, {}, Streams, 0, 0, &Run.Failure);
  if (auto Written = MemoryBuffer::getFile(Log))
    Run.Messages = (*Written)->getBuffer();
  // Redirection does not empty a file that is there.
  std::ignore = sys::fs::remove(Log);
  return Run;
}

static Error writeBitcode(const Job &J, StringRef Path, StringRef Bitcode) {
  auto Command = clangCommand(J);
  if (!Command)
    return Command.takeError();
  append_values(*Command, "-o", Bitcode.str());
  ClangRun Run = runClang(*Command, Path, J);
  auto IsMentioned = [&](StringRef Text) { return Run.mentions(Text); };
  if (J.Target.Arch == Architecture::AVR) {
    if (any_of(SignsOfAVRGCC, IsMentioned)) {
      append_values(*Command, "-include", runtimePath(J.Target, "avr-gcc.h"));
      Run = runClang(*Command, Path, J);
    }
    for (StringRef Word : OnlyInAVRGCC)
      if (Run.mentions(("'" + Word + "'").str()))
        Run.Failure = formatv("Clang has no {0}; compile the file with avr-gcc "
                              "-c, and name its .o file",
                              Word);
  }
  errs() << Run.Messages;
  if (!Run.HasFailed)
    return Error::success();
  return createStringError("cannot compile '" + Path + "'" +
                           (Run.Failure.empty() ? "" : ": " + Run.Failure));
}

/// Reads `: FILE FILE...`, with the escapes that Clang writes for make.
static void readDependencies(StringRef Rule, std::vector<std::string> &Files) {
  Rule = Rule.split(':').second;
  Files.emplace_back();
  while (!Rule.empty()) {
    if (Rule.consume_front("\\\n") || Rule.consume_front(" ") ||
        Rule.consume_front("\n")) {
      Files.emplace_back();
      continue;
    }
    if (is_contained({"\\ ", "\\#", "$$"}, Rule.take_front(2)))
      Rule = Rule.drop_front();
    Files.back() += Rule.front();
    Rule = Rule.drop_front();
  }
  llvm::erase(Files, "");
}

std::vector<std::string> filesIncludedByC(const Job &J) {
  std::vector<std::string> Files;
  auto Command = expectedToOptional(clangCommand(J));
  if (!Command)
    return Files;
  std::string List = J.ScratchFolder + "/c.d";
  append_values(*Command, "-M", "-MG", "-MT", "c", "-MF", List);
  for (const std::string &Path : J.CFiles) {
    runClang(*Command, Path, J);
    if (auto Rule = MemoryBuffer::getFile(List))
      readDependencies((*Rule)->getBuffer(), Files);
  }
  return Files;
}

static void annotate(CallBase &Call) {
  LLVMContext &Context = Call.getContext();
  // The stack's bound cannot follow these.
  if (Call.isIndirectCall())
    Call.addFnAttr(Attribute::get(Context, "foreign-pointer"));
  // LLVM reports this as the line of an error, but Clang has put an offset.
  if (Call.isInlineAsm() && Call.getDebugLoc()) {
    Constant *Line = ConstantInt::get(Type::getInt64Ty(Context),
                                      Call.getDebugLoc().getLine());
    Call.setMetadata("srcloc",
                     MDNode::get(Context, ConstantAsMetadata::get(Line)));
  }
}

/// LLVM aborts at any but those that it never allocates.
static Error checkRegisterVariables(const Module &C, StringRef Path) {
  for (const NamedMDNode &Node : C.named_metadata())
    if (StringRef Name = Node.getName();
        Name.consume_front("llvm.named.register.") &&
        !is_contained({"r0", "r1", "sp"}, Name))
      return createStringError("'" + Path + "' keeps a global in " + Name +
                               ", which the rest of the program uses too; "
                               "make it an ordinary variable");
  return Error::success();
}

Expected<std::unique_ptr<Module>> compileC(const Job &J, StringRef Path,
                                           LLVMContext &Context) {
  if (std::error_code Failure =
          sys::fs::access(Path, sys::fs::AccessMode::Exist))
    return createStringError("cannot read '" + Path +
                             "': " + Failure.message());
  std::string Bitcode = J.ScratchFolder + "/c.bc";
  if (Error Failure = writeBitcode(J, Path, Bitcode))
    return Failure;
  auto Compiled = loadBitcode(Bitcode, Context);
  if (!Compiled)
    return Compiled;
  if (Error Unread = (*Compiled)->materializeAll())
    return Unread;
  if (J.Target.Arch == Architecture::AVR)
    if (Error Failure = checkRegisterVariables(**Compiled, Path))
      return Failure;
  for (Function &F : **Compiled)
    for (Instruction &I : instructions(F))
      if (auto *Call = dyn_cast<CallBase>(&I))
        annotate(*Call);
  if (!J.Opts.DebugInfo)
    StripDebugInfo(**Compiled);
  if (const Function *Main = (*Compiled)->getFunction("main");
      Main && !Main->isDeclaration())
    return createStringError("'" + Path +
                             "' defines main, but the BIPLAN program is the "
                             "one that starts; rename it, and call it as an "
                             "extern");
  return Compiled;
}

} // namespace biplanc::backend
