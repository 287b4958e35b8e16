//===- Console.h - The far end of an emulated board's console ---*- C++ -*-===//

#ifndef BIPLANC_PROCESS_CONSOLE_H
#define BIPLANC_PROCESS_CONSOLE_H

#include "Process/Terminal.h"
#include "llvm/ADT/StringRef.h"
#include <chrono>
#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <system_error>

namespace biplanc {

/// Joins an emulated board's console to standard input and output.
///
/// A run repeats exactly only if the board's time stands still until its next
/// byte of input is known. That suits a file or a steady pipe. A person, or a
/// program that awaits a prompt, is *live*: the board runs on without them.
class Console {
public:
  /// With \p MustRepeat, a pipe never counts as live, however slow it is.
  explicit Console(bool MustRepeat);

  /// At a terminal, the board's time has to keep to real time.
  bool isTerminal() const { return IsTerminal; }
  bool isLive() const { return IsLive; }
  void makeLive() { IsLive = true; }

  /// The next byte of input. There is none at its end, or if live input has
  /// none ready.
  std::optional<uint8_t> read();
  /// Waits until there is a byte of input or there will be no more.
  void awaitInput();
  bool inputHasEnded() const {
    return SawEnd && Input.empty() && !isScripted();
  }

  /// Puts a byte in front of standard input.
  void type(char Byte) { Typed.push_back(Byte); }
  /// While a script runs, input neither ends nor is awaited. While it has more
  /// to type, standard input is left unread.
  void followScript(bool Runs, bool HasMoreToType) {
    ScriptRuns = Runs;
    ScriptTypes = HasMoreToType;
  }
  /// Given the output too, apart from a run-time error.
  std::function<void(llvm::StringRef)> OnOutput;

  void write(llvm::StringRef Bytes);
  void flush();
  /// Keeps all further output back, as the short form of a run-time error.
  void beginFault() { Fault.emplace(); }
  const std::optional<std::string> &fault() const { return Fault; }

  /// Whether a signal or a failed write has made it pointless to run on.
  bool isAbandoned() const;
  std::error_code writeError() const { return WriteError; }

private:
  bool isScripted() const { return ScriptRuns || !Typed.empty(); }
  /// Whether the input's next byte, or its end, is known within \p Patience.
  bool fill(std::chrono::milliseconds Patience);
  void awaitStandardInput();

  const bool MustRepeat;
  const bool IsTerminal;
  bool IsLive;
  /// Left alone for a program that never reads.
  std::optional<DirectTerminal> Terminal;
  std::deque<char> Typed, Input;
  bool SawEnd = false, ScriptRuns = false, ScriptTypes = false;

  std::string Output;
  std::optional<std::string> Fault;
  std::error_code WriteError;
};

} // namespace biplanc

#endif
