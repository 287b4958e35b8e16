//===- Run.cpp - biplanc run ----------------------------------------------===//

#include "Emulate/Run.h"
#include "Bench/Panel.h"
#include "Bench/Waveforms.h"
#include "Compilation.h"
#include "Files.h"
#include "Process/Interruption.h"
#include "View.h"
#include "View/Supervisor.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;

namespace biplanc {

static constexpr char ErasedByte = '\xFF';

static Expected<std::string> readBytes(StringRef Path) {
  auto File = MemoryBuffer::getFile(Path);
  if (!File)
    return createStringError("cannot read '" + Path +
                             "': " + File.getError().message());
  return (*File)->getBuffer().str();
}

/// The run changes a copy, so that the user's file is replaced whole or not at
/// all.
static Error copyEEPROM(const Request &R, StringRef Copy) {
  std::string Bytes;
  if (sys::fs::exists(R.EEPROMPath) && !sys::fs::is_regular_file(R.EEPROMPath))
    return createStringError("'" + R.EEPROMPath +
                             "' is no plain file; give --eeprom another name");
  if (sys::fs::exists(R.EEPROMPath))
    if (Error Failure = readBytes(R.EEPROMPath).moveInto(Bytes))
      return Failure;
  Bytes.resize(std::max<size_t>(Bytes.size(), R.Target.EEPROMSize), ErasedByte);
  return writeWhole(Copy, Bytes, /*Executable=*/false);
}

static Error keepEEPROM(const Request &R, StringRef Copy) {
  Expected<std::string> Bytes = readBytes(Copy);
  return Bytes ? writeWhole(R.EEPROMPath, *Bytes, /*Executable=*/false)
               : Bytes.takeError();
}

/// The console's pins are left out of the record.
static SmallVector<ChipPin, 2> pinsOfConsole(const Board &Target,
                                             const sema::Needs &Needed) {
  SmallVector<ChipPin, 2> Pins;
  if (Needed.usesOutput() && !Target.isHost())
    Pins.push_back(Target.ConsoleTx);
  if (Needed.usesInput() && !Target.isHost())
    Pins.push_back(Target.ConsoleRx);
  return Pins;
}

static Error showPins(const Request &R, const bench::Waveforms &Pins) {
  if (std::optional<uint64_t> Ms = Pins.cutShortAtMs())
    WithColor::note(errs(), "biplanc")
        << "only the first " << bench::Waveforms::MostChanges
        << " changes of the pins, in " << *Ms << " ms, are kept\n";
  if (R.PinsPath != "-")
    return writeWhole(R.PinsPath, Pins.asVCD(), /*Executable=*/false);
  Pins.draw(errs());
  return Error::success();
}

/// Says what of the program's devices the emulator lacks, rather than show
/// nothing.
static void noteWhatIsMissing(const Request &R, const sema::Needs &Needed) {
  auto Note = [&](bool Applies, StringRef What) {
    if (Applies)
      WithColor::note(errs(), "biplanc")
          << "the emulator of " << R.Target.Name << " " << What << '\n';
  };
  if (R.Target.Emulator != "qemu")
    return;
  bool LacksPorts = !emulatesPorts(R.Target);
  Note(Needed.has(Form::AnalogRead),
       "has no true ADC, so 'adc read' gives no real value");
  Note(LacksPorts &&
           Needed.has(Form::PinRead, Form::PinOn, Form::I2CRead, Form::I2CWrite,
                      Form::I2CTransfer, Form::SPIWrite, Form::PulseRead,
                      Form::UARTRead),
       "has no ports, so every pin reads as low");
  Note(Needed.has(Form::WatchdogOn), "has no watchdog, so nothing resets it");
  Note(LacksPorts && Needed.has(Form::PWMWrite) && !R.PinsPath.empty(),
       "cannot show PWM");
  Note(LacksPorts && !R.EEPROMPath.empty() && R.EEPROMPath != R.ViewersEEPROM,
       "cannot write flash, so --eeprom keeps the copy that is in RAM");
}

static Expected<ExitStatus> runOnBench(const Request &R, const RunRequest &Run,
                                       bench::Bench &Wired) {
  bench::Panel Displays(Wired);
  return runImage(R.Target, Run, Wired);
}

static Expected<ExitStatus> buildAndRun(const Request &R, Compilation &Program,
                                        Wiring &Setup, Channel *Page,
                                        StringRef Scratch) {
  Expected<backend::Output> Built =
      Program.build(backend::Format::ELF, Scratch);
  if (!Built)
    return Built.takeError();
  RunRequest Run = R.Run;
  Run.Executable = (Scratch + "/program").str();
  Run.ScratchFolder = Scratch;
  Run.Sources = Program.program().Map;
  if (Error Failure =
          writeWhole(Run.Executable, Built->Bytes, /*Executable=*/true))
    return Failure;
  bench::Bench &Wired = Setup.bench();
  auto Hidden = pinsOfConsole(R.Target, Program.program().Needed);
  bench::Waveforms Pins(R.Target, Hidden);
  if (!R.PinsPath.empty())
    Wired.Around.Record = &Pins;
  if (!R.EEPROMPath.empty()) {
    Run.EEPROMFile = (Scratch + "/eeprom").str();
    if (Error Failure = copyEEPROM(R, Run.EEPROMFile))
      return Failure;
  }
  noteWhatIsMissing(R, Program.program().Needed);

  std::unique_ptr<view::Session> Shown =
      Page ? startSession(R, Program.program(), Setup, Built->Used, Hidden,
                          *Page)
           : nullptr;
  Expected<ExitStatus> Status = runOnBench(R, Run, Wired);
  // An emulator that is interrupted as it starts leaves nothing to show.
  if (int Signal = pendingInterruption(); Signal && !Status) {
    consumeError(Status.takeError());
    return exitBySignal(Signal);
  }
  if (!Status)
    return Status;
  Setup.reportEnd(R);
  if (!R.IsTest && !Page)
    reportParts(Wired);
  if (const backend::StackBound &Bound = Built->Used.Stack; Run.ReportStack)
    errs() << "bound: " << Bound.Deepest
           << (!Bound.Doubt.empty() ? ", not sure"
               : Bound.HasRecursion ? ", before recursion"
                                    : "")
           << '\n';
  if (!R.EEPROMPath.empty())
    if (Error Failure = keepEEPROM(R, Run.EEPROMFile))
      return Failure;
  if (!R.PinsPath.empty() && *Status != ExitStatus::Failed)
    if (Error Failure = showPins(R, Pins))
      return Failure;
  return *Status == ExitStatus::Done && Wired.hasFailed() ? ExitStatus::Failed
                                                          : *Status;
}

/// \p Page is null unless the page shows this run.
static ExitStatus runOnce(Request R, Channel *Page) {
  Wiring Setup;
  std::optional<ExitStatus> Refusal = Setup.prepare(R);
  if (Page)
    watchInputs(R, *Page);
  if (Refusal)
    return *Refusal;
  if (R.EEPROMPath.empty() && R.Target.EEPROMSize)
    R.EEPROMPath = R.ViewersEEPROM;
  // QEMU's alarm, which paces the page, has to be told how long it will run.
  if (Page && R.Target.Emulator == "qemu" && !R.Run.TimeLimitMs)
    R.Run.TimeLimitMs = std::chrono::hours(8) / std::chrono::milliseconds(1);

  Compilation Program(R);
  Error Mistakes = Program.check();
  if (Page)
    view::watchFiles(*Page, Program.sourceFiles());
  if (Mistakes)
    return fail(std::move(Mistakes));
  if (Error Failure =
          joinErrors(Program.checkNoInputAt(R.PinsPath, "--pins"),
                     Program.checkNoInputAt(R.EEPROMPath, "--eeprom")))
    return fail(std::move(Failure), ExitStatus::WrongCommandLine);

  ExitStatus Status = ExitStatus::Failed;
  Error Failure = withScratchFolder([&](StringRef Scratch) {
    return buildAndRun(R, Program, Setup, Page, Scratch).moveInto(Status);
  });
  return Failure ? fail(std::move(Failure)) : Status;
}

ExitStatus runCommand(const Request &R) {
  if (!R.ViewPort)
    return runOnce(R, nullptr);
  return viewRuns(R, [](const Request &Each, Channel &Page) {
    return runOnce(Each, &Page);
  });
}

} // namespace biplanc
