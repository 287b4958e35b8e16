//===- ChildProcess.h - A process that ends with this one -------*- C++ -*-===//

#ifndef BIPLANC_PROCESS_CHILDPROCESS_H
#define BIPLANC_PROCESS_CHILDPROCESS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"
#include <chrono>
#include <optional>
#include <string>
#include <sys/types.h>
#include <utility>
#include <vector>

namespace biplanc {

/// A child that cannot outlive this object, nor this process if that is killed,
/// which is more than llvm::sys::ExecuteNoWait offers.
/// Interruptions are passed on to the one that was started last.
class ChildProcess {
public:
  struct Options {
    /// Cuts the child off from the standard streams, and writes here what it
    /// prints. Such a child has nothing to tidy up, and leaves no core dump.
    std::optional<std::string> LogFile = {};
    /// Descriptors that stay open in the child.
    std::vector<int> Inherited = {};
    /// Keeps Ctrl-C and its kin from the child, which has more to tell then.
    bool OutlastsInterruptions = false;
  };

  struct Exit {
    /// The exit status, where Signal is 0.
    int Status = 0;
    int Signal = 0;
    bool TimedOut = false;
  };

  /// The first word of \p Command is the program's path.
  static llvm::Expected<ChildProcess> start(llvm::ArrayRef<std::string> Command,
                                            const Options &How);

  /// Runs \p Work in a copy of this process, which has no input, whose output
  /// is dropped, and whose standard error is \p Errors.
  static llvm::Expected<ChildProcess> startApart(llvm::function_ref<int()> Work,
                                                 int Errors);
  /// The same, and waits. \p Messages gets the standard error.
  static llvm::Expected<Exit> callApart(llvm::function_ref<int()> Work,
                                        std::string &Messages);

  ChildProcess(ChildProcess &&Other) noexcept
      : Id(std::exchange(Other.Id, 0)) {}
  ~ChildProcess();

  /// Waits for the child's end, and brings that about once \p Limit has passed.
  Exit wait(std::optional<std::chrono::milliseconds> Limit = std::nullopt);

private:
  explicit ChildProcess(pid_t Id) : Id(Id) {}
  bool endsWithin(std::chrono::milliseconds Limit) const;

  pid_t Id;
};

/// Looks on the PATH. The error says what the program is for, and names its
/// Debian package.
llvm::Expected<std::string> findTool(llvm::StringRef Name,
                                     const llvm::Twine &Purpose,
                                     llvm::StringRef Package);

} // namespace biplanc

#endif
