//===- Build.cpp - biplanc build ------------------------------------------===//

#include "CodeGen/CDeclarations.h"
#include "Compilation.h"
#include "Files.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"

using namespace llvm;

namespace biplanc {

using backend::Format;

static Error checkEnding(StringRef Path, StringRef Ending,
                         const Board &Target) {
  if (is_contained({".biplan", ".bpl", ".c"}, Ending))
    return createStringError(
        "'" + Path + "' is named like a source file; give -o another name");
  if (Ending == ".uf2" && !Target.UF2Family)
    return createStringError(Target.Name + " takes no .uf2 image; write '" +
                             (Target.isHost() ? ".elf" : Target.ImageEnding) +
                             "' instead");
  if (Target.isHost() && formatFor(Ending) > Format::ELF)
    return createStringError("a " + Ending +
                             " image is for a board; name one with --board");
  return Error::success();
}

/// C that is not on this command line may include a header that somebody wrote.
static Error checkHeaderIsOurs(StringRef Path) {
  if (!sys::fs::is_regular_file(Path))
    return Error::success();
  auto Old = MemoryBuffer::getFile(Path);
  StringRef Text = Old ? (*Old)->getBuffer() : "";
  if (Text.empty() || Text.contains('\0') || codegen::isCHeader(Text))
    return Error::success();
  return createStringError("the output would overwrite '" + Path +
                           "', a header that biplanc did not write; give -o "
                           "another name");
}

ExitStatus buildCommand(const Request &R) {
  std::string Path = R.OutputPath;
  if (Path.empty())
    Path = sys::path::stem(R.MainFile).str() + R.Target.ImageEnding;
  // The host's default has no ending, though the source's stem may seem to.
  std::string Ending = R.OutputPath.empty()
                           ? R.Target.ImageEnding
                           : sys::path::extension(Path).lower();
  if (Error Failure = checkEnding(Path, Ending, R.Target))
    return fail(std::move(Failure), ExitStatus::WrongCommandLine);

  Compilation Program(R);
  if (Error Failure = Program.check())
    return fail(std::move(Failure));
  if (!R.CFiles.empty() && is_contained({".h", ".inc", ".def"}, Ending))
    if (Error Failure = checkHeaderIsOurs(Path))
      return fail(std::move(Failure), ExitStatus::WrongCommandLine);
  // The header of the exports is written for C to include.
  if (Error Failure = Program.checkNoInputAt(
          Path, "-o", /*MayBeIncludedByC=*/Ending == ".h"))
    return fail(std::move(Failure), ExitStatus::WrongCommandLine);

  Error Failure = withScratchFolder([&](StringRef Scratch) -> Error {
    if (Ending == ".h")
      return writeWhole(Path,
                        codegen::cHeader(Program.program(), R.Opts,
                                         sys::path::filename(Path)),
                        /*Executable=*/false);
    Format Wanted = formatFor(Ending);
    Expected<backend::Output> Built = Program.build(Wanted, Scratch);
    if (!Built)
      return Built.takeError();
    if (Error Unwritten = writeWhole(Path, Built->Bytes, Wanted == Format::ELF))
      return Unwritten;
    if (Built->Used.Flash)
      Program.reportMemory(Path, Built->Used);
    return Error::success();
  });
  return Failure ? fail(std::move(Failure)) : ExitStatus::Done;
}

} // namespace biplanc
