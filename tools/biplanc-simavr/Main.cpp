//===- Main.cpp - Runs AVR firmware in simavr -----------------------------===//
//
// `biplanc run` starts this program for an AVR board, and tests start it to see
// and drive the pins. It ends with biplanc's own statuses and messages.
//
//===----------------------------------------------------------------------===//

#include "Buses.h"
#include "Core.h"
#include "EEPROM.h"
#include "LentWire.h"
#include "Pins.h"
#include "Process/Interruption.h"
#include "Simulation.h"
#include "SoftwareWire.h"
#include "UARTWire.h"
#include "llvm/Support/CommandLine.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;
using namespace biplanc;

static cl::OptionCategory Category("Simulation options");

static cl::opt<std::string> Executable(cl::Positional, cl::Required,
                                       cl::desc("FIRMWARE.elf"),
                                       cl::cat(Category));
static cl::opt<std::string> ChipName("chip", cl::init("atmega328p"),
                                     cl::desc("simavr's name for the chip"),
                                     cl::cat(Category));
static cl::opt<uint32_t> ClockHz("clock", cl::init(16'000'000),
                                 cl::desc("The chip's clock"),
                                 cl::value_desc("hz"), cl::cat(Category));
static cl::list<std::string>
    SourceFiles("source", cl::desc("The next source file, to place errors"),
                cl::value_desc("file"), cl::cat(Category));
static cl::opt<unsigned>
    StringSize("string-size", cl::desc("A string's size, to explain errors"),
               cl::value_desc("bytes"), cl::cat(Category));
static cl::list<uint32_t>
    StringIndexSites("string-index",
                     cl::desc("A line that indexes a string, likewise"),
                     cl::value_desc("site"), cl::cat(Category));
static cl::opt<uint64_t>
    TimeLimitMs("time-limit",
                cl::desc("Stop after this much of the chip's time"),
                cl::value_desc("ms"), cl::cat(Category));
static cl::opt<bool> ReportCycles("cycles", cl::desc("Print the cycles used"),
                                  cl::cat(Category));
static cl::opt<bool>
    ReportStack("stack", cl::desc("Print how far down the stack has reached"),
                cl::cat(Category));
static cl::opt<std::string> TraceFile(
    "trace",
    cl::desc("Log each event on the pins and the UART, with its cycle"),
    cl::value_desc("file"), cl::cat(Category));
static cl::list<std::string>
    Settings("set", cl::desc("Drive a pin (PD2=1) or a channel (ADC0=512)"),
             cl::value_desc("name=value[@ms]"), cl::cat(Category));
static cl::opt<bool> NoFlowControl(
    "no-flow-control",
    cl::desc("Lose input that finds the UART full, as a real wire does"),
    cl::cat(Category));
static cl::opt<int> BenchSocket("bench", cl::init(-1),
                                cl::desc("A socket to biplanc's bench"),
                                cl::value_desc("descriptor"),
                                cl::cat(Category));
static cl::opt<std::string>
    EEPROMPath("eeprom", cl::desc("A file with the EEPROM's bytes"),
               cl::value_desc("file"), cl::cat(Category));
static cl::list<unsigned>
    ConsolePins("console-pins", cl::CommaSeparated,
                cl::desc("With no UART, the pins that send and receive"),
                cl::cat(Category));
static cl::opt<unsigned>
    DebugPort("gdb", cl::desc("Wait for gdb on this port of loopback"),
              cl::value_desc("port"), cl::cat(Category));

static ChipPin pinAt(const cl::list<unsigned> &List, size_t Position,
                     ChipPin Default) {
  return Position < List.size() ? List[Position] : Default;
}

static RunRequest describeRequest() {
  RunRequest Request;
  Request.Executable = Executable;
  Request.Sources = {{SourceFiles.begin(), SourceFiles.end()},
                     StringSize,
                     {StringIndexSites.begin(), StringIndexSites.end()}};
  if (TimeLimitMs.getNumOccurrences())
    Request.TimeLimitMs = TimeLimitMs;
  Request.ReportCycles = ReportCycles;
  Request.ReportStack = ReportStack;
  return Request;
}

static std::unique_ptr<Wire> connectConsole(Chip &Mcu, Pins &Outside,
                                            Console &Line) {
  if (avr_uart_t *UART = findFirstUART(Mcu.core()))
    return std::make_unique<UARTWire>(Mcu, UART, Line, !NoFlowControl);
  return std::make_unique<SoftwareWire>(
      Mcu, Outside, pinAt(ConsolePins, 0, 0) % 8, pinAt(ConsolePins, 1, 1) % 8,
      Line, !NoFlowControl);
}

static Expected<ExitStatus> simulate(raw_ostream *Trace) {
  Expected<avr_t &> Core = createCore(ChipName, ClockHz);
  if (!Core)
    return Core.takeError();
  Expected<Firmware> Image = Firmware::load(Executable, 0, Core->flashend + 1);
  if (!Image)
    return Image.takeError();

  RunRequest Request = describeRequest();
  Chip Mcu(*Core, Trace);
  correctFlags(Mcu);
  std::list<ExternalInterrupt> Lines = takeExternalInterrupts(Mcu);
  Console Line(Request.ReportCycles);
  Pins Outside(Mcu);
  for (const std::string &Text : Settings)
    if (Error Failure = Outside.addSetting(Text))
      return Failure;
  BenchLink Bench(Mcu, Outside, Line, BenchSocket);
  bool IsLent = Image->hasMark(Mark::Lend);
  std::list<USART> Ports = takeUSARTs(Mcu, Outside, IsLent);
  std::unique_ptr<Wire> Serial =
      IsLent ? std::make_unique<LentWire>(Ports.front(), Line)
             : connectConsole(Mcu, Outside, Line);
  Buses Controllers(Mcu, Outside, Bench);
  EEPROM Memory(Mcu);
  if (Error Failure = Memory.load(EEPROMPath))
    return Failure;
  std::optional<Debugger> User;
  if (DebugPort.getNumOccurrences())
    if (Error Failure =
            User.emplace(*Core).Server.open(DebugPort, "avr-gdb", Executable))
      return Failure;

  Simulation Run(Mcu, *Image, Line, *Serial, Bench, User ? &*User : nullptr);
  Ending End = Run.run(Request.TimeLimitMs);
  Bench.endRun();
  if (Error Failure = Memory.save(EEPROMPath))
    return Failure;
  uint64_t StackBytes = Core->ramend - Run.lowestStackPointer();
  Expected<ExitStatus> Status =
      finishEmulation(End, Line, Request, {"cycles", Mcu.now(), StackBytes});
  if (End.How == Ending::Halted && Run.watchdogIsArmed())
    noteRunningWatchdog();
  if (User && Status)
    User->Server.reportExit(to_underlying(*Status));
  return Status;
}

static Expected<ExitStatus> simulateWithTrace() {
  if (TraceFile.empty())
    return simulate(nullptr);
  std::error_code Failure;
  raw_fd_ostream Trace(TraceFile, Failure);
  if (Failure)
    return createFileError(TraceFile, Failure);
  return simulate(&Trace);
}

int main(int Count, char **Arguments) {
  cl::HideUnrelatedOptions(Category);
  if (!cl::ParseCommandLineOptions(Count, Arguments,
                                   "Runs AVR firmware in simavr\n", &errs()))
    return int(ExitStatus::WrongCommandLine);

  InterruptionScope Interruptions;
  Expected<ExitStatus> Status = simulateWithTrace();
  if (Status)
    return int(*Status);
  WithColor::error(errs(), "biplanc-simavr")
      << toString(Status.takeError()) << '\n';
  return int(ExitStatus::Failed);
}
