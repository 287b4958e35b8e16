//===- View.cpp - biplanc run --view --------------------------------------===//

#include "View.h"
#include "Bench/Quantity.h"
#include "Files.h"
#include "Sema/Analyses.h"
#include "Sema/Arguments.h"
#include "Signals.h"
#include "View/Describe.h"
#include "View/Supervisor.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Path.h"
#include <filesystem>

using namespace llvm;

namespace biplanc {

static void watchFolderOf(Channel &Page, StringRef File) {
  StringRef Folder = sys::path::parent_path(File);
  view::watchFiles(Page, Folder.empty() ? "." : Folder.str());
}

void watchInputs(const Request &R, Channel &Page) {
  view::watchFiles(Page, R.BenchPath);
  view::watchFiles(Page, R.MainFile);
  view::watchFiles(Page, R.Objects);
  view::watchFiles(Page, R.Target.Files);
  // For their headers too.
  for (const std::string &File : R.CFiles)
    watchFolderOf(Page, File);
}

static ExitStatus runForPage(Request R, Channel &Page, RunForPage Run) {
  watchInputs(R, Page);
  if (!R.GivenBoard.empty())
    if (Error Failure = loadBoard(R.GivenBoard).moveInto(R.Target))
      return fail(std::move(Failure));
  ExitStatus Status = Run(R, Page);
  // What mends it may be a file that could not be read.
  if (Status == ExitStatus::Failed)
    for (const std::string &File : {R.BenchPath, R.MainFile})
      if (!File.empty())
        watchFolderOf(Page, File);
  return Status;
}

ExitStatus viewRuns(const Request &R, RunForPage Run) {
  ExitStatus Status = ExitStatus::Failed;
  Error Failure = withScratchFolder([&](StringRef Scratch) {
    Request Each = R;
    // An EEPROM outlasts a reset, and new firmware too.
    Each.ViewersEEPROM = (Scratch + "/eeprom").str();
    auto InChild = [&](Channel &Link) {
      setScratchFolder("");
      return runForPage(Each, Link, Run);
    };
    return view::supervise(R.ViewPort.value_or(0), InChild).moveInto(Status);
  });
  return Failure ? fail(std::move(Failure)) : Status;
}

/// The constant pins of the forms of these kinds.
static std::set<unsigned> findPins(const sema::Program &Checked,
                                   ArrayRef<Form> Forms) {
  std::set<unsigned> Pins;
  sema::forEach<sema::System>(Checked, [&](const sema::System &S) {
    if (is_contained(Forms, S.Which))
      for (const sema::OperandValues &Way :
           findValuesOf(S.Operands.take_front(), Checked))
        if (std::optional<int64_t> Pin = Way.front())
          Pins.insert(*Pin);
  });
  return Pins;
}

/// Those that no knob is on, by the numbers that `set pin` takes.
static json::Array describeAnalogInputs(const Board &Target,
                                        const sema::Program &Checked,
                                        const bench::BenchFile &File) {
  std::map<uint8_t, unsigned> PinOfChannel;
  for (unsigned Read : findPins(Checked, Form::AnalogRead))
    for (unsigned Pin : Target.AnalogPins)
      if (auto Channel = Target.analogChannel(Pin);
          Channel && Channel == Target.analogChannel(Read))
        PinOfChannel[*Channel] = Pin;
  for (const bench::PartLine &Line : make_second_range(File.parts()))
    if (Line.Kind == "knob")
      if (auto Pin = bench::findPin(Target, Line.Wiring.front().second.upper()))
        PinOfChannel.erase(Target.analogChannel(*Pin).value_or(0));
  json::Array Inputs;
  for (unsigned Pin : make_second_range(PinOfChannel))
    Inputs.push_back(
        json::Object{{"number", Pin}, {"label", Target.labelOf(Pin)}});
  return Inputs;
}

static json::Array describeI2C(const bench::Circuit &Around) {
  const BusPins &Pins = Around.Target.Buses;
  if (Pins.SDA == NoPin)
    return json::Array();
  return json::Array{json::Array{"SDA", Around.labelOf(Pins.SDA)},
                     json::Array{"SCL", Around.labelOf(Pins.SCL)}};
}

/// As a word of the bench file.
static std::string spellPath(const Request &R, const std::string &Path) {
  std::error_code Failure;
  std::filesystem::path Folder =
      std::filesystem::path(R.BenchPath).parent_path();
  std::string Word =
      std::filesystem::proximate(Path, Folder.empty() ? "." : Folder, Failure);
  bool IsPlain = all_of(
      Word, [](char C) { return isAlnum(C) || StringRef("._-/").contains(C); });
  return IsPlain ? Word : bench::quote(Word);
}

/// The lines that start a bench file for this run.
static std::string headingOf(const Request &R, const bench::BenchFile &File) {
  std::string Heading;
  if (!R.GivenBoard.empty())
    Heading += "board " +
               (isBoardPath(R.GivenBoard) ? spellPath(R, R.GivenBoard)
                                          : R.GivenBoard) +
               "\n";
  Heading += "program " + spellPath(R, R.MainFile);
  for (const std::string &Path : concat<const std::string>(R.CFiles, R.Objects))
    Heading += " " + spellPath(R, Path);
  Heading += "\n";
  for (StringRef Line : File.heading())
    if (Line.starts_with_insensitive("part") ||
        (R.GivenBoard.empty() && Line.starts_with_insensitive("board")))
      Heading += Line.str() + "\n";
  return view::asUTF8(Heading);
}

std::unique_ptr<view::Session>
startSession(const Request &R, const sema::Program &Checked, Wiring &Setup,
             const backend::MemoryUse &Used, ArrayRef<ChipPin> Hidden,
             Channel &Link) {
  const Board &Target = R.Target;
  std::set<unsigned> Inputs =
      findPins(Checked, {Form::PinRead, Form::PinOn, Form::PulseRead});
  json::Object Facts{
      {"program", view::asUTF8(R.MainFile)},
      {"board", json::Object{{"name", view::asUTF8(Target.Name)},
                             {"description", view::asUTF8(Target.Description)},
                             {"led", bench::findPin(Target, "LED")},
                             {"i2c", describeI2C(Setup.bench().Around)}}},
      {"memory", json::Object{{"flash", Used.Flash},
                              {"flashSize", Target.FlashSize},
                              {"variables", Used.Variables},
                              {"stack", Used.Stack.Deepest},
                              {"isStackSure", Used.Stack.Doubt.empty() &&
                                                  !Used.Stack.HasRecursion},
                              {"ramSize", Target.RAMSize}}},
      {"inputs", emulatesPorts(Target) ? json::Array(Inputs) : json::Array()},
      {"analogInputs",
       Target.Emulator == "qemu"
           ? json::Array()
           : describeAnalogInputs(Target, Checked, Setup.file())},
      {"heading", headingOf(R, Setup.file())}};
  auto Shown = std::make_unique<view::Session>(Setup.bench(), Setup.file(),
                                               Link, Hidden, std::move(Facts));
  for (unsigned Pin : Inputs)
    Shown->pins().show(Pin);
  return Shown;
}

} // namespace biplanc
