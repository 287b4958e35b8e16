//===- Compilation.cpp - A program on its way through the phases ----------===//

#include "Compilation.h"
#include "Basic/Encoding.h"
#include "Files.h"
#include "Sema/Check.h"
#include "Syntax/Parse.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;

namespace biplanc {

backend::Format formatFor(StringRef Ending) {
  using backend::Format;
  return StringSwitch<Format>(Ending)
      .Case(".ll", Format::IR)
      .Case(".s", Format::Assembly)
      .Case(".o", Format::Object)
      .Case(".hex", Format::Hex)
      .Case(".bin", Format::Binary)
      .Case(".uf2", Format::UF2)
      .Default(Format::ELF);
}

Error Compilation::analyse() {
  Expected<std::string> Text = readTextFile(R.MainFile);
  if (!Text)
    return createStringError("cannot read '" + R.MainFile +
                             "': " + toString(Text.takeError()));
  Sources.addFile(R.MainFile, *Text);

  Syntax = parse(Sources, R.Opts, Diags);
  Diags.spoilReportedLines();
  if (Syntax)
    Checked = sema::check(*Syntax, Sources, R.Target, R.Opts, Diags);
  return Error::success();
}

Error Compilation::check() {
  if (Error Failure = analyse())
    return Failure;
  Diags.flush(errs());
  return Diags.hasErrors() ? backend::reportedError() : Error::success();
}

std::vector<std::string> Compilation::sourceFiles() const {
  std::vector<std::string> Paths;
  Paths.reserve(Sources.fileCount());
  for (FileID File = 0; File < Sources.fileCount(); ++File)
    Paths.push_back(Sources.path(File).str());
  return Paths;
}

backend::Job Compilation::job(backend::Format Wanted, StringRef ScratchFolder) {
  return {Checked, Sources,  R.Target,  R.Opts,
          Diags,   R.CFiles, R.Objects, ScratchFolder.str(),
          Wanted};
}

Expected<backend::Output> Compilation::build(backend::Format Wanted,
                                             StringRef ScratchFolder,
                                             bool ListsItems) {
  backend::Job J = job(Wanted, ScratchFolder);
  J.ListsItems = ListsItems;
  auto Built = backend::build(J);
  Diags.flush(errs());
  return Built;
}

Expected<prove::Verdict> Compilation::prove(StringRef ScratchFolder) {
  auto Found = prove::prove(job(backend::Format::ELF, ScratchFolder));
  Diags.flush(errs());
  return Found;
}

Error Compilation::checkNoInputAt(StringRef Path, StringRef Option,
                                  bool MayBeIncludedByC) {
  std::vector<std::string> Read = sourceFiles();
  Read.push_back(R.BenchPath);
  if (!MayBeIncludedByC && !R.CFiles.empty() && sys::fs::is_regular_file(Path))
    if (Error Failure = withScratchFolder([&](StringRef Scratch) {
          append_range(Read, backend::filesIncludedByC(
                                 job(backend::Format::ELF, Scratch)));
          return Error::success();
        }))
      return Failure;
  for (const std::string &Input :
       concat<const std::string>(Read, R.CFiles, R.Objects, R.Target.Files))
    if (sys::fs::equivalent(Input, Path))
      return createStringError("the output would overwrite the input '" +
                               Input + "'; give " + Option + " another name");
  return Error::success();
}

void Compilation::reportMemory(StringRef Name,
                               const backend::MemoryUse &Used) const {
  if (!Used.Stack.Doubt.empty())
    WithColor::note(errs(), "biplanc")
        << "the stack's bound is unknown, as " << Used.Stack.Doubt << '\n';
  errs() << formatv("{0}: flash {1} of {2} bytes, RAM {3} of {4} bytes\n", Name,
                    Used.Flash, R.Target.FlashSize, Used.Variables,
                    R.Target.RAMSize);
}

} // namespace biplanc
