//===- Panel.cpp - Showing the parts in a terminal ------------------------===//

#include "Bench/Panel.h"
#include "llvm/ADT/StringExtras.h"
#include <sys/ioctl.h>
#include <unistd.h>

using namespace llvm;

namespace biplanc::bench {

static constexpr Time BetweenFrames = 40ms;
static constexpr unsigned LeastRowsOfConsole = 4;

static constexpr StringRef SaveCursor = "\0337", RestoreCursor = "\0338";
static constexpr StringRef StopWrapping = "\033[?7l", Wrap = "\033[?7h";

static bool canDraw() {
  const char *Kind = getenv("TERM");
  return isatty(STDERR_FILENO) && (!Kind || StringRef(Kind) != "dumb");
}

/// 0 if it does not say.
static unsigned rowsOfTerminal() {
  winsize Size = {};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &Size) == 0 ? Size.ws_row : 0;
}

Panel::Panel(Bench &Wired)
    : Frames(Wired.Around.Timeline, [this] { refresh(); }) {
  if (!canDraw())
    return;
  unsigned AllRows = rowsOfTerminal();
  size_t Height = 0;
  for (const std::unique_ptr<Part> &P : Wired.parts()) {
    size_t Rows = P->draw().size();
    if (Rows && Height + Rows + LeastRowsOfConsole <= AllRows) {
      Displays.push_back(P.get());
      Height += Rows;
    }
  }
  if (!Height)
    return;
  FirstRow = AllRows - Height + 1;
  // This makes room, and then has only the rows above it scroll.
  errs() << formatv("{0}\033[{1}A{2}\033[1;{3}r{4}", std::string(Height, '\n'),
                    Height, SaveCursor, FirstRow - 1, RestoreCursor)
                .str();
  refresh();
}

Panel::~Panel() {
  if (FirstRow)
    errs() << formatv("{0}\033[1;{1}r\033[{2}H\033[J{3}", SaveCursor,
                      rowsOfTerminal(), FirstRow, RestoreCursor)
                  .str();
}

Picture Panel::drawAll() const {
  Picture All;
  for (const Part *P : Displays)
    append_range(All, P->draw());
  return All;
}

void Panel::refresh() {
  Frames.start(BetweenFrames);
  // The board may run much faster than real time.
  auto Now = std::chrono::steady_clock::now();
  if (Now - ShownAt < BetweenFrames / 2)
    return;
  ShownAt = Now;
  Picture Before = std::exchange(Shown, drawAll());
  Before.resize(Shown.size());
  // Each row is one write, which the console's output cannot split.
  for (auto [Index, Row] : enumerate(Shown))
    if (Row != Before[Index])
      errs() << formatv("{0}{1}\033[{2}H{3}{4}{5}", SaveCursor, StopWrapping,
                        FirstRow + Index, Row, Wrap, RestoreCursor)
                    .str();
}

void reportParts(const Bench &Wired) {
  for (const std::unique_ptr<Part> &P : Wired.parts()) {
    if (!P->loc())
      continue;
    std::vector<std::string> Values;
    for (const Quantity &Q : P->quantities())
      if (!Q.IsMinor)
        Values.push_back(Q.Name + " " + Q.show());
    if (!P->isConnected())
      Values = {"not connected"};
    errs() << P->name() << ": " << join(Values, ", ") << '\n';
    for (const std::string &Row : canDraw() ? P->draw() : Picture())
      errs() << Row << '\n';
  }
}

} // namespace biplanc::bench
