//===- Monitor.cpp - A terminal for a real board's console ----------------===//

#include "Flash/Monitor.h"
#include "Basic/ShortFault.h"
#include "Flash/Ports.h"
#include "Process/Console.h"
#include "Process/Interruption.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"
#include <chrono>
#include <poll.h>

using namespace llvm;

namespace biplanc {

/// How long the start of what may be an error waits for the rest.
static constexpr int PatienceMs = 300;

/// Opening its port resets an Arduino, whose bootloader would take any input
/// for commands until the program has started.
static constexpr std::chrono::milliseconds TimeToBoot(2500);
/// No bootloader starts the program sooner, so what comes before this was on
/// its way already, or is noise from the reset.
static constexpr std::chrono::milliseconds LeastTimeToBoot(1000);

using Clock = std::chrono::steady_clock;

namespace {
/// Passes a board's output on, apart from the short form of a run-time error.
class FaultFilter {
public:
  FaultFilter(Console &Line, const SourceMap &Sources)
      : Line(Line), Sources(Sources) {}

  void take(char Byte);
  void release() {
    pass(Held);
    Held.clear();
  }
  bool hasSeenFault() const { return SawFault; }

private:
  void pass(StringRef Bytes) {
    Line.write(Bytes);
    IsAtLineStart = Bytes.empty() ? IsAtLineStart : Bytes.ends_with("\n");
  }

  Console &Line;
  const SourceMap &Sources;
  std::string Held;
  bool IsAtLineStart = true;
  bool SawFault = false;
};
} // namespace

void FaultFilter::take(char Byte) {
  constexpr size_t LongestForm = 24;
  if (Byte == '\a')
    release();
  Held += Byte;
  if (std::optional<ShortFault> Fault = ShortFault::parse(Held)) {
    Line.flush();
    if (!std::exchange(IsAtLineStart, true) && errs().is_displayed())
      errs() << '\n';
    Fault->report(Sources);
    SawFault = true;
    Held.clear();
  } else if (Held.front() != '\a' || Held.size() > LongestForm ||
             !(isDigit(Byte) || StringRef("\aE:").contains(Byte))) {
    release();
  }
}

Expected<ExitStatus> monitorPort(const SerialPort &Port,
                                 const SourceMap &Sources) {
  InterruptionScope Interruptions;
  Console Line(/*MustRepeat=*/false);
  Line.makeLive();
  FaultFilter Filter(Line, Sources);
  errs() << "monitoring " << Port.path() << " at " << Port.baud()
         << " baud; Ctrl-C ends it\n";

  std::string Unsent;
  auto Start = Clock::now();
  auto ReadyAt = isPicoPort(Port.path()) ? Start : Start + TimeToBoot;
  // A script's input may end long before the board has answered it.
  while (!Line.isAbandoned() && !(Line.isTerminal() && Line.inputHasEnded())) {
    if (Unsent.empty())
      for (std::optional<uint8_t> Key;
           Unsent.size() < 256 && (Key = Line.read());)
        Unsent += char(*Key);
    bool Sends = !Unsent.empty() && Clock::now() >= ReadyAt;
    pollfd Requests[] = {
        {Port.descriptor(), short(POLLIN | (Sends ? POLLOUT : 0)), 0},
        {Unsent.empty() && !Line.inputHasEnded() ? STDIN_FILENO : -1, POLLIN,
         0}};
    if (poll(Requests, std::size(Requests), PatienceMs) == 0)
      Filter.release();
    if (Requests[0].revents & POLLOUT)
      Unsent.erase(
          0, std::max<ssize_t>(
                 write(Port.descriptor(), Unsent.data(), Unsent.size()), 0));
    if (Requests[0].revents & ~POLLOUT) {
      char Block[4096];
      ssize_t Count = read(Port.descriptor(), Block, sizeof Block);
      if (Count == 0 || (Count < 0 && errno != EAGAIN && errno != EINTR)) {
        errs() << Port.path() << " has closed\n";
        break;
      }
      if (Count > 0 && Clock::now() >= Start + LeastTimeToBoot)
        ReadyAt = {};
      for (char Byte : StringRef(Block, std::max<ssize_t>(Count, 0)))
        Filter.take(Byte);
    }
    Line.flush();
  }
  Filter.release();
  Line.flush();
  if (int Signal = pendingInterruption())
    return exitBySignal(Signal);
  if (Line.writeError())
    return createFileError("standard output", Line.writeError());
  return Filter.hasSeenFault() ? ExitStatus::RuntimeError : ExitStatus::Done;
}

} // namespace biplanc
