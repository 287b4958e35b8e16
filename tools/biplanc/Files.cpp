//===- Files.cpp - Scratch space, and output that appears whole -----------===//

#include "Files.h"
#include "Signals.h"
#include "llvm/ADT/SmallString.h"
#include "llvm/Support/FileSystem.h"

using namespace llvm;
namespace fs = llvm::sys::fs;

namespace biplanc {

static std::error_code makeScratchFolder(SmallString<128> &Folder) {
  SignalsHeld Held;
  if (std::error_code Failure = fs::createUniqueDirectory("biplanc", Folder))
    return Failure;
  setScratchFolder(Folder);
  return fs::setPermissions(Folder, fs::owner_all);
}

Error withScratchFolder(function_ref<Error(StringRef)> Work) {
  SmallString<128> Folder;
  if (std::error_code Failure = makeScratchFolder(Folder))
    return createStringError("cannot make a temporary folder: " +
                             Failure.message() + "; check TMPDIR");
  Error Outcome = Work(Folder);
  std::ignore = fs::remove_directories(Folder);
  setScratchFolder("");
  return Outcome;
}

static Error writeAll(int Descriptor, StringRef Bytes, bool Close) {
  raw_fd_ostream OS(Descriptor, /*shouldClose=*/Close, /*unbuffered=*/true);
  OS << Bytes;
  std::error_code Failure = OS.error();
  OS.clear_error();
  return errorCodeToError(Failure);
}

static Error replaceFile(const Twine &Path, StringRef Bytes, bool Executable) {
  // A device or a pipe has to be written to, and not replaced.
  if (bool IsSpecial = false; !fs::is_other(Path, IsSpecial) && IsSpecial) {
    int Descriptor = -1;
    if (std::error_code Failure = fs::openFileForWrite(Path, Descriptor))
      return errorCodeToError(Failure);
    return writeAll(Descriptor, Bytes, /*Close=*/true);
  }
  if (fs::is_directory(Path))
    return errorCodeToError(std::make_error_code(std::errc::is_a_directory));

  // A link stays, and what it leads to is replaced.
  SmallString<128> Real;
  if (fs::real_path(Path, Real))
    Path.toVector(Real);
  // A signal would leave the draft behind.
  SignalsHeld Held;
  auto Draft = fs::TempFile::create(Real + ".%%%%%%",
                                    Executable ? fs::all_all
                                               : fs::all_read | fs::all_write);
  if (!Draft)
    return Draft.takeError();
  if (Error Failure = writeAll(Draft->FD, Bytes, /*Close=*/false))
    return joinErrors(std::move(Failure), Draft->discard());
  return Draft->keep(Real);
}

Error writeWhole(const Twine &Path, StringRef Bytes, bool Executable) {
  if (Error Failure = replaceFile(Path, Bytes, Executable))
    return createStringError("cannot write '" + Path +
                             "': " + toString(std::move(Failure)));
  return Error::success();
}

} // namespace biplanc
