//===- Console.cpp - The far end of an emulated board's console -----------===//

#include "Process/Console.h"
#include "Process/Interruption.h"
#include "llvm/Support/Error.h"
#include <cerrno>
#include <poll.h>
#include <unistd.h>

using namespace llvm;
using namespace std::chrono_literals;

namespace biplanc {

/// A pipe that is silent for this long is taken to be waiting for the board.
static constexpr auto PatienceWithPipe = 1000ms;

static constexpr size_t BlockSize = 4096;

static bool isReady(int Stream, short Event, std::chrono::milliseconds Within) {
  pollfd Request = {Stream, Event, 0};
  return poll(&Request, 1, static_cast<int>(Within.count())) > 0;
}

Console::Console(bool MustRepeat)
    : MustRepeat(MustRepeat), IsTerminal(isatty(STDIN_FILENO)),
      IsLive(IsTerminal) {}

bool Console::fill(std::chrono::milliseconds Patience) {
  if (!Input.empty() || SawEnd)
    return true;
  if (IsTerminal && !Terminal)
    Terminal.emplace();
  // The writer may be waiting to see this.
  flush();
  if (!isReady(STDIN_FILENO, POLLIN, Patience))
    return false;

  char Block[BlockSize];
  ssize_t Count = ::read(STDIN_FILENO, Block, sizeof Block);
  if (Count < 0 && (errno == EINTR || errno == EAGAIN))
    return false;
  SawEnd = Count <= 0;
  for (ssize_t I = 0; I < Count && !SawEnd; ++I) {
    if (Terminal && Terminal->endsInput(Block[I]))
      SawEnd = true;
    else
      Input.push_back(Block[I]);
  }
  return true;
}

static std::optional<uint8_t> takeFirst(std::deque<char> &Bytes) {
  if (Bytes.empty())
    return std::nullopt;
  uint8_t Byte = Bytes.front();
  Bytes.pop_front();
  return Byte;
}

std::optional<uint8_t> Console::read() {
  if (ScriptTypes || !Typed.empty())
    return takeFirst(Typed);
  if (IsLive)
    fill(0ms);
  else if (MustRepeat)
    awaitStandardInput();
  else
    IsLive = !fill(PatienceWithPipe);
  return takeFirst(Input);
}

void Console::awaitStandardInput() {
  while (!isAbandoned() && !fill(PatienceWithPipe))
    ;
}

void Console::awaitInput() {
  if (!isScripted())
    awaitStandardInput();
}

void Console::write(StringRef Bytes) {
  (Fault ? *Fault : Output) += Bytes;
  if (OnOutput && !Fault)
    OnOutput(Bytes);
  if (Output.size() >= BlockSize)
    flush();
}

// llvm::outs() would retry after Ctrl-C, and abort on a failure.
void Console::flush() {
  for (StringRef Rest = Output; !Rest.empty() && !WriteError;) {
    ssize_t Count = ::write(STDOUT_FILENO, Rest.data(), Rest.size());
    if (Count >= 0)
      Rest = Rest.drop_front(Count);
    else if (errno == EAGAIN)
      isReady(STDOUT_FILENO, POLLOUT, PatienceWithPipe);
    else if (errno != EINTR)
      WriteError = errnoAsErrorCode();
    if (pendingInterruption() && !Rest.empty())
      WriteError = std::make_error_code(std::errc::interrupted);
  }
  Output.clear();
}

bool Console::isAbandoned() const {
  return WriteError || pendingInterruption();
}

} // namespace biplanc
