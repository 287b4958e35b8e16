//===- Wiring.cpp - The bench that a command asks for ---------------------===//

#include "Wiring.h"
#include "Basic/Encoding.h"
#include "Compilation.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;

namespace biplanc {

/// With a bench file the host keeps a time of its own, in cycles of this clock.
static constexpr uint32_t HostClockHz = 4'000'000;

static void takeProgram(ArrayRef<std::string> Files, Request &R) {
  R.MainFile = Files.front();
  for (const std::string &Path : Files.drop_front())
    (Path.ends_with(".c") ? R.CFiles : R.Objects).push_back(Path);
}

Error Wiring::readFile(Request &R) {
  Expected<std::string> Text =
      R.BenchPath.empty() ? std::string() : readTextFile(R.BenchPath);
  if (!Text)
    return createStringError("cannot read '" + R.BenchPath +
                             "': " + toString(Text.takeError()));
  File = std::make_unique<bench::BenchFile>(R.BenchPath, *Text);
  bench::BenchFile &Read = *File;
  if (R.MainFile.empty())
    if (std::vector<std::string> Files = Read.readProgram(); !Files.empty())
      takeProgram(Files, R);
  if (std::optional<Board> Target =
          R.GivenBoard.empty() ? Read.readBoard() : R.Target) {
    R.Target = std::move(*Target);
    if (R.Target.isHost())
      R.Target.ClockHz = HostClockHz;
    Wired = std::make_unique<bench::Bench>(R.Target);
    Read.wire(*Wired);
  }
  if (Read.reportMistakes(errs()) || !Wired)
    return backend::reportedError();

  Wired->OnFailure = [this, &Read](SourceLoc Loc, const std::string &What) {
    if (Wired->stage() == bench::Stage::Over)
      LastFailure = {Loc, What};
    else
      Read.reportFailure(errs(), Loc, What);
  };
  return Error::success();
}

Error Wiring::addOptions(const Request &R) {
  if (!R.EEPROMPath.empty() && !R.Target.EEPROMSize)
    return createStringError(R.Target.Name + " has no EEPROM; remove --eeprom");
  for (const std::string &Text : R.Settings)
    if (Error Failure = Wired->addSetting(Text))
      return Failure;
  for (const std::string &Text : R.I2CParts)
    if (Error Failure = Wired->addRegisters(Text))
      return Failure;
  if (R.HasSPIPart)
    Wired->addShiftRegister();
  if (R.ViewPort)
    Wired->makeLive(emulatesPorts(R.Target));
  if (R.IsTest)
    Wired->makeTest();
  return checkRequest(R.Target, R.Run, *Wired);
}

std::optional<ExitStatus> Wiring::prepare(Request &R) {
  if (R.BenchPath.empty() && !R.ViewPort)
    Wired = std::make_unique<bench::Bench>(R.Target);
  else if (Error Failure = readFile(R))
    return fail(std::move(Failure));
  if (Error Failure = addOptions(R))
    return fail(std::move(Failure), ExitStatus::WrongCommandLine);
  return std::nullopt;
}

void Wiring::reportEnd(const Request &R) {
  if (R.IsTest && !LastFailure && !Wired->Around.Timeline.now().count())
    WithColor::warning(errs(), R.BenchPath)
        << "the steps were over before the program began; add a 'wait', or "
           "expect something that it does\n";
  if (File && LastFailure)
    File->reportFailure(errs(), LastFailure->first, LastFailure->second);
}

} // namespace biplanc
