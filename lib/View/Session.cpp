//===- Session.cpp - One run, as the page sees and works it ---------------===//

#include "View/Session.h"
#include "Process/Interruption.h"
#include "View/Describe.h"
#include "llvm/ADT/StringExtras.h"
#include <poll.h>

using namespace llvm;

namespace biplanc::view {

using namespace std::chrono;
using bench::Time;

static constexpr milliseconds BetweenStates(30);
/// A board that is further behind than this does not hurry to catch up.
static constexpr milliseconds MostLag(100);
static constexpr size_t OutputBytes = 16 << 10, DoneBytes = 64 << 10;
static constexpr size_t MostWaiting = 200;

Session::Session(bench::Bench &Wired, bench::BenchFile &File, Channel &Link,
                 ArrayRef<ChipPin> Hidden, json::Object Facts)
    : Wired(Wired), File(File), Link(Link), Facts(std::move(Facts)),
      Pins(Wired, Hidden), Ticker(Wired.Around.Timeline, [this] { tick(); }) {
  File.OnAct = std::bind_front(&Session::noteAct, this);
  Wired.OnOutput = [this](char Byte) { keepEnd(Output += Byte, OutputBytes); };
  Ticker.start(PinHistory::Slice);
}

void Session::tick() {
  Ticker.start(PinHistory::Slice);
  Pins.endSlice();
  if (RealClock::now() - PublishedAt >= BetweenStates)
    publish();
  keepPace();
  takeSteps();
}

void Session::keepPace() {
  if (!Origin || RealClock::now() - (*Origin + now()) > MostLag)
    Origin = RealClock::now() - now();
  RealClock::time_point Due = *Origin + now();
  do {
    listen(IsPaused ? MostLag : Due - RealClock::now());
    if (Link.isClosed() || pendingInterruption())
      return Wired.dismiss();
  } while (IsPaused || RealClock::now() < Due);
}

void Session::listen(RealClock::duration Patience) {
  pollfd Request = {Link.ourEnd(), POLLIN, 0};
  poll(&Request, 1,
       int(std::max<int64_t>(ceil<milliseconds>(Patience).count(), 0)));
  bool HasHeard = false;
  while (std::optional<std::string> Line = Link.receiveLineIfAny()) {
    HasHeard = true;
    if (*Line == "pause" || *Line == "resume")
      IsPaused = *Line == "pause";
    else if (Waiting.size() < MostWaiting)
      Waiting.push_back(*Line);
  }
  // A state also tells the supervisor that its lines are being read.
  if (HasHeard && IsPaused)
    publish();
}

void Session::takeSteps() {
  for (; !Waiting.empty() && now() >= HeldUntil; Waiting.pop_front()) {
    StringRef Step = Waiting.front();
    if (Step.consume_front("wait "))
      HeldUntil =
          now() + std::min<Time>(bench::parseTime(Step).value_or(0s), 1s);
    else
      File.act(Wired, Step);
  }
}

void Session::noteAct(StringRef Step) {
  IsDoneWhole &= Done.size() + Step.size() < DoneBytes;
  if (!IsDoneWhole)
    return;
  if (auto Us = (now() - DoneAt) / 1us) {
    Done += Us % 1000 ? "wait " + utostr(Us) + " us\n"
                      : "wait " + utostr(Us / 1000) + " ms\n";
    DoneAt += Us * 1us;
  }
  Done += Step.str() + '\n';
}

void Session::publish() {
  PublishedAt = RealClock::now();
  json::Object State = Facts;
  State["ms"] = now() / 1ms;
  State["isPaused"] = IsPaused;
  State["output"] = asUTF8(Output);
  State["pins"] = Pins.describe();
  State["parts"] = describeParts(File);
  State["done"] = json::Object{
      {"steps", asUTF8(Done)}, {"ms", DoneAt / 1ms}, {"isWhole", IsDoneWhole}};
  Link.send(formatv("S{0}\n", json::Value(std::move(State))).str());
}

} // namespace biplanc::view
