//===- Compilation.h - A program on its way through the phases --*- C++ -*-===//

#ifndef BIPLANC_TOOLS_BIPLANC_COMPILATION_H
#define BIPLANC_TOOLS_BIPLANC_COMPILATION_H

#include "Backend/Build.h"
#include "CommandLine.h"
#include "Prove/Prove.h"

namespace biplanc {

backend::Format formatFor(llvm::StringRef Ending);

/// Each step prints its diagnostics. An error with no text adds nothing to
/// them.
class Compilation {
public:
  explicit Compilation(const Request &R) : R(R), Diags(Sources, R.Opts) {}

  /// Reads, parses and checks the program as far as it can, and prints nothing.
  /// Only a main file that cannot be read is an error.
  llvm::Error analyse();
  /// Does so, and reports the program's mistakes.
  llvm::Error check();

  const sema::Program &program() const { return Checked; }
  const SourceManager &sources() const { return Sources; }
  std::vector<std::string> sourceFiles() const;
  /// Needs check() to have succeeded.
  llvm::Expected<backend::Output> build(backend::Format Wanted,
                                        llvm::StringRef ScratchFolder,
                                        bool ListsItems = false);
  /// So does this.
  llvm::Expected<prove::Verdict> prove(llvm::StringRef ScratchFolder);

  /// Refuses an output that \p Option would put in an input's place.
  llvm::Error checkNoInputAt(llvm::StringRef Path, llvm::StringRef Option,
                             bool MayBeIncludedByC = false);
  /// Writes the line that ends a board's build.
  void reportMemory(llvm::StringRef Name, const backend::MemoryUse &Used) const;

private:
  backend::Job job(backend::Format Wanted, llvm::StringRef ScratchFolder);

  const Request &R;
  SourceManager Sources;
  Diagnostics Diags;
  std::optional<ast::Program> Syntax;
  sema::Program Checked;
};

} // namespace biplanc

#endif
