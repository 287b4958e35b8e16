//===- Main.cpp - Makes AVR machine code of a .ll file, for tests ---------===//

#include "Backend/Stages.h"
#include "llvm/IR/Module.h"
#include "llvm/IRReader/IRReader.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/InitLLVM.h"
#include "llvm/Support/SourceMgr.h"
#include "llvm/Target/TargetMachine.h"

using namespace llvm;
using namespace biplanc;

int main(int Count, const char **Words) {
  InitLLVM Process(Count, Words);
  cl::opt<std::string> Input(cl::Positional, cl::desc("FILE"), cl::init("-"));
  cl::opt<std::string> Output("o", cl::init("-"),
                              cl::desc("An object file, or else assembly"));
  cl::opt<std::string> Chip("mcpu", cl::init("atmega328p"));
  cl::opt<bool> Tidies("tidy", cl::init(true),
                       cl::desc("Run the passes that -O0 leaves out"));
  cl::opt<bool> SavesRoom("small", cl::desc("Outline, as -Os does"));
  cl::opt<bool> KnowsLayout("linked", cl::desc("Assume the runtime's link.ld"));
  cl::opt<bool> IsAlone("alone", cl::desc("Assume that no C is linked in"));
  cl::ParseCommandLineOptions(Count, Words, "llc, with biplanc's passes\n");

  LLVMContext Context;
  backend::LLVMReports Reports(Context);
  SMDiagnostic Mistake;
  Triple AVR("avr");
  std::unique_ptr<Module> M = parseIRFile(
      Input, Mistake, Context, ParserCallbacks([&](StringRef, StringRef) {
        return AVR.computeDataLayout();
      }));
  if (!M) {
    Mistake.print(Words[0], errs());
    return 1;
  }
  M->setTargetTriple(AVR);

  ExitOnError Check("biplanc-llc: ");
  Board Target;
  Target.Arch = Architecture::AVR;
  Target.CPU = Chip;
  std::string Code = backend::emitMachineCode(
      *M, *Check(backend::createTargetMachine(Target, *M)),
      /*AsAssembly=*/!StringRef(Output).ends_with(".o"),
      {Tidies, SavesRoom, KnowsLayout, IsAlone});
  Check(Reports.takeError());
  Check(writeToOutput(Output, [&](raw_ostream &OS) {
    OS << Code;
    return Error::success();
  }));
  return 0;
}
