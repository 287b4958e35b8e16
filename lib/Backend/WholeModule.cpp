//===- WholeModule.cpp - One module from the program, runtime and C -------===//

#include "Backend/Stages.h"
#include "CodeGen/CDeclarations.h"
#include "CodeGen/CodeGen.h"
#include "Transforms/Callers/Callers.h"
#include "Transforms/Passes.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Verifier.h"
#include "llvm/Linker/Linker.h"
#include "llvm/Transforms/IPO/Internalize.h"

using namespace llvm;

namespace biplanc::backend {

static auto functionsKnownToC(const Job &J) {
  return make_filter_range(J.Program.Functions, [](const sema::Function *F) {
    return F->Link != Linkage::Internal;
  });
}

static void checkCNames(const Job &J, const Module &Runtime,
                        const ForeignSymbols &Foreign) {
  for (const sema::Function *F : functionsKnownToC(J)) {
    // An `extern` may name a library function that the runtime calls too.
    const GlobalValue *Taken = Runtime.getNamedValue(F->Name);
    bool Clashes = Taken && !Taken->hasLocalLinkage() &&
                   (F->Link == Linkage::Export || !Taken->isDeclaration() ||
                    !isa<Function>(Taken));
    if (Clashes || F->Name == "main" || F->Name.starts_with("bp_"))
      J.Diags.report(F->Loc, Diag::CNameTaken, F->Name);
    else if (F->Link == Linkage::Export && Foreign.Defined.contains(F->Name))
      J.Diags.report(F->Loc, Diag::ExportDefinedInC, F->Name, "a .o file");
  }
}

/// A call with the wrong types would be undefined, and go wrong in silence.
static void checkCSignatures(const Job &J, const Module &Program,
                             const Module &C) {
  for (const sema::Function *F : functionsKnownToC(J)) {
    const GlobalValue *Theirs = C.getNamedValue(F->Name);
    const Function *Ours = Program.getFunction(F->Name);
    if (!Ours || !Theirs || Theirs->hasLocalLinkage())
      continue;
    if (F->Link == Linkage::Export && !Theirs->isDeclaration()) {
      J.Diags.report(F->Loc, Diag::ExportDefinedInC, F->Name,
                     C.getSourceFileName());
      continue;
    }
    if (Theirs->getValueType() != Ours->getFunctionType())
      J.Diags.report(F->Loc, Diag::MismatchWithC, C.getSourceFileName(),
                     F->Name, codegen::cPrototype(*F, J.Opts));
  }
}

static Error linkInto(Module &Whole, std::unique_ptr<Module> Part,
                      unsigned Flags = Linker::None) {
  return Linker::linkModules(Whole, std::move(Part), Flags) ? reportedError()
                                                            : Error::success();
}

using Modules = std::vector<std::unique_ptr<Module>>;

static Expected<Modules> compileCFiles(const Job &J, const Module &Program) {
  Modules Compiled;
  for (const std::string &Path : J.CFiles) {
    if (Error Failure = compileC(J, Path, Program.getContext())
                            .moveInto(Compiled.emplace_back()))
      return Failure;
    checkCSignatures(J, Program, *Compiled.back());
  }
  if (J.Diags.hasErrors())
    return reportedError();
  return Compiled;
}

static void prepareC(Module &C, const Job &J, TargetMachine &Machine) {
  cantFail(runPipeline("tabulate-constructors,keep-named-in-assembly", C));
  if (J.Target.Arch == Architecture::AVR)
    cantFail(runPipeline("fit-assembly-to-avr,number-labels,call-flash-"
                         "variants,take-structs-in-place",
                         C));
  if (J.Opts.Level == OptLevel::O0)
    optimise(C, Machine, OptLevel::Os);
}

static StringSet<> namesUsedFromC(const Job &J, const Modules &Compiled,
                                  const ForeignSymbols &Foreign) {
  StringSet<> Names = Foreign.Wanted;
  for (const sema::Function *F : functionsKnownToC(J))
    Names.insert(F->Name);
  for (const std::unique_ptr<Module> &C : Compiled)
    for (const GlobalValue &V : C->global_values())
      if (V.isDeclaration())
        Names.insert(V.getName());
  return Names;
}

/// C that handles the RP2040's USB interrupt has that controller to itself.
static void chooseUSBConsole(Module &Runtime, const Modules &Compiled,
                             const ForeignSymbols &Foreign) {
  constexpr StringRef Handler = "__vector_21";
  GlobalVariable *Flag = Runtime.getGlobalVariable("bp_has_usb_console");
  if (!Flag)
    return;
  bool IsTaken = Foreign.Defined.contains(Handler);
  for (const std::unique_ptr<Module> &C : Compiled)
    IsTaken |= C->getNamedValue(Handler) != nullptr;
  for (const ArchiveMember &Member : Foreign.Members)
    IsTaken |= Member.Defined.contains(Handler);
  Flag->setInitializer(ConstantInt::get(Flag->getValueType(), !IsTaken));
}

/// Takes from the runtime what \p Program calls, and what is \p Public.
static std::unique_ptr<Module> selectRuntime(std::unique_ptr<Module> Runtime,
                                             const Module &Program,
                                             const StringSet<> &Public) {
  auto Selected = std::make_unique<Module>("runtime", Program.getContext());
  StringSet<> Roots = Public;
  for (const GlobalVariable &V : Runtime->globals())
    if (Public.contains(V.getName()))
      Selected->getOrInsertGlobal(V.getName(), V.getValueType());
  for (const Function &F : *Runtime) {
    if (F.hasLocalLinkage() || F.isDeclaration() ||
        !(Program.getFunction(F.getName()) || Public.contains(F.getName())))
      continue;
    Function::Create(F.getFunctionType(), Function::ExternalLinkage,
                     F.getAddressSpace(), F.getName(), Selected.get());
    Roots.insert(F.getName());
  }
  cantFail(linkInto(*Selected, std::move(Runtime), Linker::LinkOnlyNeeded));
  internalizeModule(*Selected, [&](const GlobalValue &V) {
    return Roots.contains(V.getName());
  });
  return Selected;
}

/// That saves cycles and costs flash, and the host has no use for the trade.
static bool findsCallersLate(const Job &J) {
  return !J.Target.isHost() &&
         is_contained({OptLevel::Default, OptLevel::O1, OptLevel::O2},
                      J.Opts.Level) &&
         any_of(J.Program.Functions, std::mem_fn(&sema::Function::IsLibrary));
}

Expected<std::unique_ptr<Module>>
buildWholeModule(const Job &J, std::unique_ptr<Module> Runtime,
                 const ForeignSymbols &Foreign, TargetMachine &Machine) {
  checkCNames(J, *Runtime, Foreign);
  if (J.Diags.hasErrors())
    return reportedError();
  std::unique_ptr<Module> Whole = codegen::emitProgram(
      J.Program, J.Sources, J.Target, J.Opts, *Runtime, J.Log);
  if (J.Opts.DebugInfo)
    codegen::completeDebugInfo(*Whole);
  assert(!verifyModule(*Whole, &errs()));
  if (J.SharesPinFunctions || J.Opts.Level == OptLevel::Oz)
    Whole->addModuleFlag(Module::Max, SharesPinFunctionsFlag, 1);
  if (J.KeepsCalls)
    for (Function &F : *Whole)
      if (F.getName().starts_with("fn."))
        F.addFnAttr(Attribute::NoInline);

  // Linking replaces the program's declarations, so the checks come first.
  Expected<Modules> Compiled = compileCFiles(J, *Whole);
  if (!Compiled)
    return Compiled.takeError();

  codegen::configureRuntime(*Runtime, J.Program, J.Target);
  StringSet<> Public =
      supportCLibrary(*Runtime, namesUsedFromC(J, *Compiled, Foreign));
  supportConstructors(*Runtime, *Compiled, Foreign);
  chooseUSBConsole(*Runtime, *Compiled, Foreign);
  Public.insert_range(std::array{"main", "hal_reset"});
  if (findsCallersLate(J))
    Public.insert(CallerFinder);
  setHandlersAside(*Runtime, J.Target);
  Runtime = selectRuntime(std::move(Runtime), *Whole, Public);
  // -O0 is for the program. The runtime still has to fit, and to keep time.
  if (J.Opts.Level == OptLevel::O0)
    optimise(*Runtime, Machine, OptLevel::Os);
  if (Error Failure = linkInto(*Whole, std::move(Runtime)))
    return Failure;

  for (const sema::Function *F : functionsKnownToC(J))
    Public.insert(F->Name);
  auto Hide = [&] {
    internalizeModule(*Whole, [&](const GlobalValue &V) {
      return Public.contains(V.getName());
    });
  };
  Hide();
  for (std::unique_ptr<Module> &C : *Compiled) {
    prepareC(*C, J, Machine);
    if (Error Failure = linkInto(*Whole, std::move(C)))
      return Failure;
  }

  // Until it is linked, an object may be wanted by any other.
  if (J.Wanted >= Format::ELF) {
    for (const sema::Function *F : functionsKnownToC(J))
      if (F->Link == Linkage::Extern)
        Public.erase(F->Name);
    Public.insert_range(Foreign.Wanted.keys());
    for (const GlobalValue &V : Whole->global_values())
      if (V.getName().starts_with("__") ||
          is_contained({"stdin", "stdout", "stderr"}, V.getName()))
        Public.insert(V.getName());
    Hide();
  }
  if (J.Opts.DebugInfo)
    codegen::completeDebugInfo(*Whole);

  return Whole;
}

} // namespace biplanc::backend
