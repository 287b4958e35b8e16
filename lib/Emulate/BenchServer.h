//===- BenchServer.h - The bench, for a runner in another process -*- C++
//-*-===//
//
// The runner sends lines of a letter, the board's time in nanoseconds, and
// other numbers:
//
//   p TIME PIN DRIVE [DUTY]   the board's side of a pin has changed
//   c TIME BYTE               the console has sent this
//   s TIME MODE               an SPI controller begins a byte
//   e TIME                    an I2C transfer has ended
//   z TIME                    the run has ended
//   T TIME                    nothing more has happened by then
//   C TIME BYTE               as c, for an answer
//   A TIME BYTE               an I2C address; the result is 1 if it is taken
//   P TIME BYTE               a byte for that part; likewise
//   G TIME                    the result is its next byte
//   S TIME BYTE               the result is what SPI gives back for this
//
// Each capital is answered by `RESULT WAKE STAGE`, and then three numbers for
// each bench::Effect. A runner starts with `T 0`. Only the host, whose buses
// have no wires, sends their bytes.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_EMULATE_BENCHSERVER_H
#define BIPLANC_EMULATE_BENCHSERVER_H

#include "Bench/Bench.h"
#include "Process/Channel.h"
#include "Process/Console.h"

namespace biplanc {

/// Gives the answer, with its line's end, if the message has one. \p Line is
/// the board's console, if this process has it.
std::string serveMessage(bench::Bench &Wired, llvm::StringRef Message,
                         Console *Line = nullptr);

/// Serves each message until the runner has gone.
void serveBench(bench::Bench &Wired, Channel &Link);

/// Tells the console what of \p Said concerns it.
void tellConsole(Console &Line, const bench::Reply &Said);

} // namespace biplanc

#endif
