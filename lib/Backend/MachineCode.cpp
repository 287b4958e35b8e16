//===- MachineCode.cpp - Running LLVM's code generator --------------------===//

#include "Backend/Stages.h"
#include "Transforms/AVR/MachinePasses.h"
#include "Transforms/Callers/Callers.h"
#include "Transforms/Passes.h"
#include "Transforms/Thumb/Thumb.h"
#include "llvm/Analysis/RuntimeLibcallInfo.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/CodeGen/MachineModuleInfo.h"
#include "llvm/CodeGen/Passes.h"
#include "llvm/CodeGen/TargetPassConfig.h"
#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/DiagnosticPrinter.h"
#include "llvm/IR/LegacyPassManager.h"
#include "llvm/IR/Module.h"
#include "llvm/MC/MCAsmInfo.h"
#include "llvm/MC/MCSubtargetInfo.h"
#include "llvm/MC/TargetRegistry.h"
#include "llvm/Support/TargetSelect.h"
#include "llvm/Target/TargetMachine.h"

using namespace llvm;

namespace biplanc::backend {

static void collect(const DiagnosticInfo *Report, void *Collector) {
  auto &Reports = *static_cast<LLVMReports *>(Collector);
  if (const auto *Frame = dyn_cast<DiagnosticInfoStackSize>(Report)) {
    Reports.Frames[&Frame->getFunction()] = Frame->getStackSize();
  } else if (Report->getSeverity() == DS_Error && Reports.Errors.empty()) {
    raw_string_ostream OS(Reports.Errors);
    DiagnosticPrinterRawOStream Printer(OS);
    Report->print(Printer);
  }
}

LLVMReports::LLVMReports(LLVMContext &Context) {
  Context.setDiagnosticHandlerCallBack(collect, this);
}

Error LLVMReports::takeError() {
  if (Errors.empty())
    return Error::success();
  return createStringError(StringRef(std::exchange(Errors, {})).rtrim());
}

static void initialiseTarget(Architecture Arch) {
#define INITIALISE(Name)                                                       \
  LLVMInitialize##Name##TargetInfo();                                          \
  LLVMInitialize##Name##Target();                                              \
  LLVMInitialize##Name##TargetMC();                                            \
  LLVMInitialize##Name##AsmPrinter();                                          \
  LLVMInitialize##Name##AsmParser()

  switch (Arch) {
  case Architecture::AVR:
    INITIALISE(AVR);
    break;
  case Architecture::CortexM:
    INITIALISE(ARM);
    break;
  case Architecture::Host:
    InitializeNativeTarget();
    InitializeNativeTargetAsmPrinter();
    InitializeNativeTargetAsmParser();
    break;
  }
#undef INITIALISE
}

namespace {
/// LLVM gives DWARF's addresses two bytes on AVR, where gdb needs more to tell
/// RAM from flash. Only a subclass can name the setting.
struct WideAddresses : MCAsmInfo {
  static void use(const TargetMachine &Machine) {
    const_cast<MCAsmInfo *>(Machine.getMCAsmInfo())
            ->*(&WideAddresses::CodePointerSize) = 4;
  }
};
} // namespace

Expected<std::unique_ptr<TargetMachine>>
createTargetMachine(const Board &Target, const Module &Runtime) {
  initialiseTarget(Target.Arch);
  const Triple &Chip = Runtime.getTargetTriple();
  std::string Failure;
  const llvm::Target *Generator = TargetRegistry::lookupTarget(Chip, Failure);
  if (!Generator)
    return createStringError(Failure);

  TargetOptions Settings;
  Settings.FunctionSections = Settings.DataSections = true;
  Settings.UseInitArray = Target.Arch != Architecture::AVR;
  // Every level gets the optimising code generator: AVR's other one runs out of
  // registers.
  std::unique_ptr<TargetMachine> Machine(Generator->createTargetMachine(
      Chip, Target.CPU, "", Settings,
      Target.isHost() ? Reloc::PIC_ : Reloc::Static));
  if (Target.Arch == Architecture::AVR)
    WideAddresses::use(*Machine);
  // It pushes and calls after the frames have been measured.
  Machine->setMachineOutliner(false);
  return Machine;
}

/// As TargetMachine::addPassesToEmitFile, which has no way to add a pass.
static void addCodeGenerator(legacy::PassManager &Passes,
                             TargetMachine &Machine, raw_pwrite_stream &OS,
                             CodeGenFileType Kind,
                             const avr::Settings &ForAVR) {
  TargetPassConfig *Config = Machine.createPassConfig(Passes);
  auto *Functions = new MachineModuleInfoWrapperPass(&Machine);
  Config->setDisableVerify(true);
  if (Machine.getTargetTriple().getArch() == Triple::avr)
    avr::addMachinePasses(*Config, ForAVR);
  else if (Machine.getTargetTriple().isThumb() && ForAVR.Optimises &&
           !Machine.getMCSubtargetInfo()->checkFeatures("+thumb2"))
    thumb::addMachinePasses(*Config);
  addCallTablePasses(*Config);

  Passes.add(Config);
  Passes.add(Functions);
  Passes.add(new TargetLibraryInfoWrapperPass(Machine.getTargetTriple()));
  Passes.add(new RuntimeLibraryInfoWrapper(Machine.getTargetTriple()));
  Config->addISelPasses();
  Config->addMachinePasses();
  Config->setInitialized();
  Machine.addAsmPrinter(Passes, OS, nullptr, Kind,
                        Functions->getMMI().getContext());
  Passes.add(createFreeMachineFunctionPass());
}

std::string emitMachineCode(Module &M, TargetMachine &Machine, bool AsAssembly,
                            const avr::Settings &ForAVR) {
  if (Machine.getTargetTriple().getArch() == Triple::avr)
    cantFail(runPipeline("repair-stack-objects", M));
  // Every frame is over this limit, so LLVMReports hears of its size.
  for (Function &F : M)
    F.addFnAttr("warn-stack-size", "0");

  SmallString<0> Code;
  {
    raw_svector_ostream OS(Code);
    legacy::PassManager Passes;
    addCodeGenerator(Passes, Machine, OS,
                     AsAssembly ? CodeGenFileType::AssemblyFile
                                : CodeGenFileType::ObjectFile,
                     ForAVR);
    Passes.run(M);
  }
  return std::string(Code);
}

} // namespace biplanc::backend
