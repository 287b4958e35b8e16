//===- Compile.cpp - What both fuzzers do with their input ----------------===//

#include "Compile.h"
#include "Basic/Encoding.h"
#include "Basic/Installation.h"
#include "CodeGen/CodeGen.h"
#include "Sema/Check.h"
#include "Syntax/Parse.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Verifier.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace biplanc {

void compileToIR(StringRef Bytes, const Board &Target, const Options &Opts) {
  std::optional<std::string> Text = expectedToOptional(decodeText(Bytes));
  if (!Text)
    return;
  SourceManager Sources;
  Sources.addFile("fuzz.biplan", *Text);
  Diagnostics Diags(Sources, Opts);
  std::optional<ast::Program> Syntax = parse(Sources, Opts, Diags);
  Diags.spoilReportedLines();
  sema::Program Checked;
  if (Syntax)
    Checked = sema::check(*Syntax, Sources, Target, Opts, Diags);
  Diags.flush(nulls());
  if (Diags.hasErrors())
    return;

  LLVMContext Context;
  auto Bitcode = MemoryBuffer::getFile(sharedPath(
      formatv("runtime/{0}/runtime-{1}.bc", Target.Chip, Opts.IntBits)));
  std::unique_ptr<Module> Runtime =
      cantFail(getOwningLazyBitcodeModule(std::move(*Bitcode), Context));
  std::unique_ptr<Module> Program =
      codegen::emitProgram(Checked, Sources, Target, Opts, *Runtime);
  codegen::configureRuntime(*Runtime, Checked, Target);
  if (Opts.DebugInfo)
    codegen::completeDebugInfo(*Program);
  if (verifyModule(*Program, &errs()))
    abort();
}

} // namespace biplanc
