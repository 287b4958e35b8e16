//===- Build.cpp - Taking a program through the stages --------------------===//

#include "Backend/EEPROMRoom.h"
#include "Backend/Stages.h"
#include "llvm/IR/Module.h"
#include "llvm/Target/TargetMachine.h"

using namespace llvm;

namespace biplanc::backend {

/// The stack's bound is found from linked code, and the linker may want it.
static Expected<std::string> linkFirmware(const Job &J, const MachineCode &Code,
                                          StackBound &Stack) {
  Expected<std::string> Linked = link(J, Code.Object, Stack);
  if (!Linked)
    return Linked;
  if (shortCallsMayMiss(J.Target) && !J.CallsFar)
    if (Error Failure = checkReach(*Linked))
      return Failure;
  if (Error Failure = boundStack(Code, *Linked, J).moveInto(Stack))
    return Failure;
  if (Code.Source.getNamedValue("bp_stack_limit") ||
      J.Target.EmulatedRAM != J.Target.RAMSize)
    return link(J, Code.Object, Stack);
  return Linked;
}

static Expected<Output> linkImage(const Job &J, const MachineCode &Code) {
  if (J.Target.isHost()) {
    Expected<StackBound> Stack = boundStack(Code, "", J);
    Expected<std::string> Linked =
        Stack ? link(J, Code.Object, *Stack) : Stack.takeError();
    return Linked ? Expected<Output>(Output{*Linked}) : Linked.takeError();
  }

  StackBound Stack;
  Expected<std::string> Linked = linkFirmware(J, Code, Stack);
  if (Linked.errorIsA<CallDoesNotReach>())
    return Linked.takeError();
  // A program far too large fails to link, and its size is the better message.
  Expected<MemoryUse> Used = measure(Linked ? *Linked : Code.Object);
  if (Used)
    Used->Stack = std::move(Stack);
  if (Error Failure = Used ? checkFit(*Used, J) : Used.takeError()) {
    consumeError(Linked.takeError());
    return Failure;
  }
  if (!Linked)
    return Linked.takeError();
  if (Error Failure = checkRoomForEEPROM(*Linked, J))
    return Failure;
  if (Error Failure = sealBootCode(*Linked))
    return Failure;
  if (J.Wanted != Format::ELF)
    if (Error Failure =
            convertImage(*Linked, J.Wanted, J.Target).moveInto(*Linked))
      return Failure;
  return Output{*Linked, std::move(*Used)};
}

static avr::Settings settingsForAVR(const Job &J) {
  bool Optimises = J.Opts.Level != OptLevel::O0;
  bool IsLinked = Optimises && J.Target.Arch == Architecture::AVR &&
                  J.Wanted >= Format::ELF;
  bool HasC = !J.CFiles.empty() || !J.Objects.empty() ||
              any_of(J.Program.Functions, [](const sema::Function *F) {
                return F->Link == Linkage::Extern;
              });
  return {.Optimises = Optimises,
          .SavesRoom = is_contained({OptLevel::Os, OptLevel::Oz}, J.Opts.Level),
          .KnowsLayout = IsLinked && !J.CallsFar,
          .IsAlone = IsLinked && !HasC};
}

static Expected<Output> buildOnce(const Job &J) {
  LLVMContext Context;
  Context.setDiscardValueNames(J.Wanted != Format::IR);
  LLVMReports Reports(Context);

  auto Runtime = loadRuntime(J, Context);
  if (!Runtime)
    return Runtime.takeError();
  auto Machine = createTargetMachine(J.Target, **Runtime);
  if (!Machine)
    return Machine.takeError();
  auto Foreign = readForeignSymbols(J, **Runtime);
  if (!Foreign)
    return Foreign.takeError();

  auto Whole = buildWholeModule(J, std::move(*Runtime), *Foreign, **Machine);
  if (!Whole)
    return joinErrors(Whole.takeError(), Reports.takeError());
  Module &M = **Whole;
  StringMap<unsigned> Widths;
  if (J.ListsItems)
    Widths = findVariableWidths(M, **Machine, J.Opts.Level);
  avr::Settings ForAVR = settingsForAVR(J);
  if (ForAVR.IsAlone)
    M.addModuleFlag(Module::Error, avr::RAMStartFlag, J.Target.RAMStart);
  if (J.Opts.Level != OptLevel::O0)
    optimise(M, **Machine, J.Opts.Level);
  if (Error Failure = keepWithinReach(M, J))
    return Failure;
  VectorTable Vectors;
  if (!J.Target.isHost()) {
    if (Error Failure = chooseVectors(M, J.Target, *Foreign).moveInto(Vectors))
      return Failure;
    if (ForAVR.IsAlone)
      ForAVR.Vectors = Vectors.Handlers;
    else
      addVectorTable(M, Vectors, **Machine);
  }
  lowerFlashAccesses(M, J);
  if (J.Wanted == Format::IR) {
    Output Listing;
    raw_string_ostream(Listing.Bytes) << M;
    return Listing;
  }

  std::string Code =
      emitMachineCode(M, **Machine, J.Wanted == Format::Assembly, ForAVR);
  if (Error Failure = Reports.takeError())
    return Failure;
  if (J.Wanted < Format::ELF)
    return Output{Code};
  Expected<Output> Image =
      linkImage(J, {M, Code, Reports.Frames, Vectors.Handlers});
  if (Image && J.ListsItems)
    if (Error Failure = listItems(Image->Used, Image->Bytes, M, Widths, J))
      return Failure;
  return Image;
}

Expected<Output> build(const Job &J) {
  Expected<Output> Built = buildOnce(J);
  Job Again = J;
  // Inlining can make a frame hold the locals of calls that never overlap. It
  // also hides the chain of calls that the message should show.
  if (Built.errorIsA<StackDoesNotFit>() && !J.KeepsCalls)
    Again.KeepsCalls = true;
  else if (Built.errorIsA<CodeDoesNotFit>() && !J.SharesPinFunctions &&
           J.Program.Needed.has(Form::PinOpen, Form::PinWrite, Form::PinRead,
                                Form::PinOn, Form::PWMWrite))
    Again.SharesPinFunctions = true;
  else if (Built.errorIsA<CallDoesNotReach>())
    Again.CallsFar = true;
  else
    return Built;
  consumeError(Built.takeError());
  return build(Again);
}

} // namespace biplanc::backend
