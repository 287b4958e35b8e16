//===- Supervisor.cpp - Runs a program again and again behind the page ----===//

#include "View/Supervisor.h"
#include "Basic/Installation.h"
#include "Process/ChildProcess.h"
#include "Process/Interruption.h"
#include "View/Describe.h"
#include "View/FileWatch.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"
#include <poll.h>
#include <sys/socket.h>

using namespace llvm;

namespace biplanc::view {

using namespace std::chrono;

static constexpr milliseconds BetweenLooks(50), TimeToEnd(200);
static constexpr size_t MessageBytes = 16 << 10;
/// Less than a socket holds, so that a run that is stuck holds nothing else up.
static constexpr size_t MostUnanswered = 16 << 10, CostOfLine = 256;

namespace {
/// A child, with its Session's link and its standard error.
struct Run {
  Channel Link, Errors;
  std::optional<ChildProcess> Child;
  std::string Messages;
  /// The bytes that it has been sent since its last state.
  size_t Unanswered = 0;
  bool HasState = false;
};

class Supervisor {
public:
  explicit Supervisor(Runner Work) : Work(Work) {}

  Error startServer(uint16_t Port);
  Expected<ExitStatus> carryOn();
  void stopRun();

private:
  Error startRun();
  Error hearPage();
  void hearRun();
  void publish();

  std::optional<InterruptionScope> Interruptions{std::in_place};
  Runner Work;
  Channel Page;
  std::optional<ChildProcess> Server;
  std::optional<Run> Current;
  FileWatch Files;
  /// It may be that of an earlier run, if this one could not be built.
  std::string State = "null";
  unsigned Runs = 0;
};
} // namespace

void watchFiles(Channel &Link, ArrayRef<std::string> Paths) {
  for (const std::string &Path : Paths)
    Link.send("F" + toHex(Path) + "\n");
}

Error Supervisor::startServer(uint16_t Port) {
  std::string Program = helperPath("biplanc-view"), Folder = sharedPath("page");
  if (!sys::fs::exists(Folder + "/page.js"))
    return createStringError(
        "the page is not in " + Folder +
        ", as npm could not fetch its packages; build biplanc again");
  if (Error Failure = Page.open())
    return Failure;
  Expected<ChildProcess> Started = ChildProcess::start(
      {Program, utostr(Page.childEnd()), utostr(Port), Folder},
      {.Inherited = {Page.childEnd()}});
  if (!Started)
    return Started.takeError();
  Server.emplace(std::move(*Started));
  Page.releaseChildEnd();
  std::string Greeting = Page.receiveUntil('\n');
  if (!StringRef(Greeting).starts_with("http:"))
    return createStringError(
        Greeting.empty() ? "cannot start " + Program +
                               "; it needs the package libcpp-httplib0.11"
                         : Greeting);
  errs() << "the bench is at " + Greeting + "\n";
  return Error::success();
}

void Supervisor::stopRun() {
  if (!Current || !Current->Child)
    return;
  // That ends a run in good order, so that its EEPROM is kept.
  shutdown(Current->Link.ourEnd(), SHUT_RDWR);
  Current->Child->wait(Current->HasState ? TimeToEnd : 0ms);
  Current->Child.reset();
}

Error Supervisor::startRun() {
  stopRun();
  Files = {};
  Run &New = Current.emplace();
  if (Error Failure = joinErrors(New.Link.open(), New.Errors.open()))
    return Failure;
  auto InChild = [&] {
    // A signal has to end a build at once.
    Interruptions.reset();
    Page = Channel();
    New.Errors = Channel();
    New.Link.becomeChild();
    return int(Work(New.Link));
  };
  Expected<ChildProcess> Started =
      ChildProcess::startApart(InChild, New.Errors.childEnd());
  if (!Started)
    return Started.takeError();
  New.Child.emplace(std::move(*Started));
  New.Link.releaseChildEnd();
  New.Errors.releaseChildEnd();
  ++Runs;
  publish();
  return Error::success();
}

Error Supervisor::hearPage() {
  bool Resets = false;
  while (std::optional<std::string> Line = Page.receiveLineIfAny()) {
    Resets |= *Line == "reset";
    if (!Current || Resets || Current->Unanswered > MostUnanswered)
      continue;
    Current->Unanswered += Line->size() + CostOfLine;
    Current->Link.send(*Line + "\n");
  }
  return Resets ? startRun() : Error::success();
}

void Supervisor::hearRun() {
  if (!Current || !Current->Child)
    return;
  Run &R = *Current;
  bool HasNews = false;
  while (std::optional<std::string> Line = R.Link.receiveLineIfAny()) {
    if (Line->starts_with('F')) {
      Files.add(fromHex(Line->substr(1)));
    } else if (Line->starts_with('S')) {
      State = Line->substr(1);
      R.Unanswered = 0;
      HasNews = R.HasState = true;
    }
  }
  // What has ended says no more, so this takes all that is left.
  for (std::string Text; !(Text = R.Errors.receiveAvailable()).empty();) {
    errs() << Text;
    keepEnd(R.Messages += Text, MessageBytes);
    HasNews = true;
    if (!R.Link.isClosed())
      break;
  }
  if (R.Link.isClosed()) {
    stopRun();
    HasNews = true;
  }
  if (HasNews)
    publish();
}

void Supervisor::publish() {
  if (!Current)
    return;
  StringRef Phase = Current->HasState
                        ? (Current->Child ? "running" : "ended")
                        : (Current->Child ? "building" : "refused");
  Page.send(formatv(R"({{"run":{0},"phase":"{1}","messages":{2},"bench":{3}})"
                    "\n",
                    Runs, Phase, json::Value(asUTF8(Current->Messages)), State)
                .str());
}

Expected<ExitStatus> Supervisor::carryOn() {
  if (Error Failure = startRun())
    return Failure;
  for (auto Looked = steady_clock::now(); !pendingInterruption();) {
    SmallVector<pollfd, 3> Sockets = {{Page.ourEnd(), POLLIN, 0}};
    if (Current && Current->Child)
      for (const Channel *Own : {&Current->Link, &Current->Errors})
        if (!Own->isClosed())
          Sockets.push_back({Own->ourEnd(), POLLIN, 0});
    poll(Sockets.data(), Sockets.size(), int(BetweenLooks.count()));
    hearRun();
    if (Error Failure = hearPage())
      return Failure;
    if (Page.isClosed() && !pendingInterruption())
      return createStringError("the page's server has ended");
    if (steady_clock::now() - Looked < BetweenLooks)
      continue;
    Looked = steady_clock::now();
    if (Error Failure = Files.hasSettled() ? startRun() : Error::success())
      return Failure;
  }
  return exitBySignal(pendingInterruption());
}

Expected<ExitStatus> supervise(uint16_t Port, Runner Run) {
  Supervisor Whole(Run);
  if (Error Failure = Whole.startServer(Port))
    return Failure;
  Expected<ExitStatus> Status = Whole.carryOn();
  Whole.stopRun();
  return Status;
}

} // namespace biplanc::view
