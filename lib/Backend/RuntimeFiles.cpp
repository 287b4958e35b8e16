//===- RuntimeFiles.cpp - Reading a chip's runtime folder -----------------===//

#include "Backend/Stages.h"
#include "Basic/Installation.h"
#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/LineIterator.h"

using namespace llvm;

namespace biplanc::backend {

std::string runtimePath(const Board &Target, const Twine &Name) {
  return sharedPath("runtime/" + Target.Chip + "/" + Name);
}

Expected<std::vector<std::string>> readRuntimeArguments(const Board &Target,
                                                        StringRef Name) {
  std::string Path = runtimePath(Target, Name);
  auto File = MemoryBuffer::getFile(Path);
  if (!File)
    return createFileError(Path, File.getError());

  std::vector<std::string> Arguments;
  for (StringRef Line : make_range(line_iterator(**File), line_iterator())) {
    auto [Before, After] = Line.split("@DIR@/");
    Arguments.push_back(Before.str() +
                        (After.empty() ? "" : runtimePath(Target, After)));
  }
  return Arguments;
}

/// Bodies are read on demand, so what a program does not call costs no time.
Expected<std::unique_ptr<Module>> loadBitcode(const std::string &Path,
                                              LLVMContext &Context) {
  auto File = MemoryBuffer::getFile(Path);
  if (!File)
    return createFileError(Path, File.getError());
  auto Loaded = getOwningLazyBitcodeModule(std::move(*File), Context);
  if (!Loaded)
    return createFileError(Path, Loaded.takeError());
  return Loaded;
}

Expected<std::unique_ptr<Module>> loadRuntime(const Job &J,
                                              LLVMContext &Context) {
  return loadBitcode(
      runtimePath(J.Target, "runtime-" + Twine(J.Opts.IntBits) + ".bc"),
      Context);
}

} // namespace biplanc::backend
