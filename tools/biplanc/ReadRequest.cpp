//===- ReadRequest.cpp - From a command's words to a Request --------------===//

#include "ReadRequest.h"
#include "Basic/Diagnostics.h"
#include "Basic/Limits.h"
#include "Basic/Spelling.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Option/ArgList.h"
#include "llvm/Option/OptTable.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Path.h"

using namespace llvm;
using namespace llvm::opt;

namespace biplanc {
namespace {

enum OptionID : uint8_t {
  OPT_INVALID,
#define OPTION(...) LLVM_MAKE_OPT_ID(__VA_ARGS__),
#include "Options.inc"
#undef OPTION
};

#define OPTTABLE_STR_TABLE_CODE
#define OPTTABLE_PREFIXES_TABLE_CODE
#include "Options.inc"
#undef OPTTABLE_PREFIXES_TABLE_CODE
#undef OPTTABLE_STR_TABLE_CODE

constexpr OptTable::Info OptionRows[] = {
#define OPTION(...) LLVM_CONSTRUCT_OPT_INFO(__VA_ARGS__),
#include "Options.inc"
#undef OPTION
};

struct OptionTable : GenericOptTable {
  OptionTable()
      : GenericOptTable(OptionStrTable, OptionPrefixesTable, OptionRows) {}
};

/// Fills a Request, and keeps the first mistake that it meets.
class RequestReader {
public:
  RequestReader(const Command &C, const OptionTable &Table,
                const InputArgList &Arguments)
      : C(C), Table(Table), Arguments(Arguments) {}

  Expected<Request> read();

private:
  void reject(const Twine &Problem) {
    if (Mistake.empty())
      Mistake = Problem.str();
  }
  void rejectUnknown(const Arg &A);
  void readFiles();
  void readOptions(Options &Opts);
  void readWarnings(Options &Opts);
  void readRun(RunRequest &Run);
  std::string path(OptionID ID);
  std::optional<uint64_t> number(OptionID ID, uint64_t Least, uint64_t Most);
  std::optional<size_t> choice(OptionID ID, ArrayRef<StringRef> Choices);

  const Command &C;
  const OptionTable &Table;
  const InputArgList &Arguments;
  Request R;
  std::string Mistake;
};

} // namespace

std::optional<uint64_t> RequestReader::number(OptionID ID, uint64_t Least,
                                              uint64_t Most) {
  const Arg *A = Arguments.getLastArg(ID);
  if (!A)
    return std::nullopt;
  uint64_t Value = 0;
  if (!to_integer(A->getValue(), Value, 10) || Value < Least || Value > Most)
    reject(formatv("{0} takes a number from {1} to {2}, not '{3}'",
                   A->getSpelling(), Least, Most, A->getValue()));
  return Value;
}

std::optional<size_t> RequestReader::choice(OptionID ID,
                                            ArrayRef<StringRef> Choices) {
  const Arg *A = Arguments.getLastArg(ID);
  if (!A)
    return std::nullopt;
  if (const auto *Chosen = find(Choices, A->getValue());
      Chosen != Choices.end())
    return Chosen - Choices.begin();
  reject(formatv("{0} takes {1} or {2}, not '{3}'", A->getSpelling(),
                 join(Choices.drop_back(), ", "), Choices.back(),
                 A->getValue()));
  return std::nullopt;
}

void RequestReader::rejectUnknown(const Arg &A) {
  std::string Written = A.getAsString(Arguments);
  std::string Nearest;
  std::string Hint = formatv("see 'biplanc {0} --help'", C.Name);
  if (Written.size() > 3 &&
      Table.findNearest(Written, Nearest, Visibility(C.Bit)) <= 2)
    Hint = "did you mean '" + Nearest + "'?";
  reject("'" + C.Name + "' has no option '" + Written + "'; " + Hint);
}

void RequestReader::readFiles() {
  if (C.Bit == ForTest) {
    R.Benches = Arguments.getAllArgValues(OPT_INPUT);
    return;
  }
  for (const std::string &Path : Arguments.getAllArgValues(OPT_INPUT)) {
    StringRef Ending = sys::path::extension(Path);
    bool IsForeign = is_contained({".c", ".o", ".a"}, Ending);
    if (C.Bit == ForBoards ||
        (IsForeign && (C.Bit == ForCheck || C.Bit == ForMonitor)))
      reject("'" + C.Name + "' has no use for '" + Path + "'; remove it");
    else if (IsForeign)
      (Ending == ".c" ? R.CFiles : R.Objects).push_back(Path);
    else if (Ending == ".bench" && C.Bit == ForRun)
      reject(Twine("'") + Path + "' is a bench file; write '--bench " + Path +
             "'");
    else if (R.MainFile.empty())
      R.MainFile = Path;
    else if (is_contained(listBoards(), Path))
      reject(Twine("'") + Path + "' is a board; write '--board " + Path + "'");
    else
      reject("'" + R.MainFile + "' is the program, and '" + Path +
             "' is no .c, .o or .a file; " +
             (C.Bit == ForRun ? "put the program's arguments after '--'"
                              : "bring in more BIPLAN with 'include'"));
  }
  if (R.MainFile.empty() && C.Bit != ForBoards && C.Bit != ForMonitor &&
      !Arguments.hasArg(OPT_bench))
    reject("'" + C.Name + "' needs a BIPLAN file; usage: biplanc " + C.Name +
           " " + C.Operands);
}

void RequestReader::readOptions(Options &Opts) {
  if (auto Year = choice(OPT_edition, {"2021", "2026"}))
    Opts.MainEdition = *Year ? Edition::Of2026 : Edition::Of2021;
  if (auto Doublings = choice(OPT_int_bits, {"16", "32", "64"}))
    Opts.IntBits = 16U << *Doublings;
  if (auto Level = choice(OPT_O, {"0", "1", "2", "s", "z"}))
    Opts.Level = OptLevel(to_underlying(OptLevel::O0) + *Level);
  Opts.IncludeFolders = Arguments.getAllArgValues(OPT_I);
  Opts.Checked = !Arguments.hasArg(OPT_unchecked);
  Opts.DebugInfo = Arguments.hasArg(OPT_g, OPT_gdb, OPT_gdb_port);
  if (Arguments.hasArg(OPT_gdb, OPT_gdb_port) && !Arguments.hasArg(OPT_O))
    Opts.Level = OptLevel::O0;
  readWarnings(Opts);

  auto TableSize = [&](OptionID ID) {
    return number(ID, 0, limits::TableEntries).value_or(DefaultTableSize);
  };
  Opts.MaxFunctions = TableSize(OPT_max_functions);
  Opts.MaxParameters = TableSize(OPT_max_params);
  Opts.MaxVariables = TableSize(OPT_max_variables);
  Opts.MaxStrings = TableSize(OPT_max_strings);
  Opts.MaxDepth = number(OPT_max_depth, 1, INT32_MAX);
  Opts.StringSize = number(OPT_string_size, 1, limits::StringBytes);
  Opts.MemSize = number(OPT_mem_size, 1, limits::ArrayBytes);
}

void RequestReader::readWarnings(Options &Opts) {
  Opts.WarningsAreErrors = Arguments.hasArg(OPT_Werror, OPT_Werror_all);
  Opts.LaterWarningsAreErrors = Arguments.hasArg(OPT_Werror_all);
  std::vector<StringRef> Names = warningNames();
  for (const std::string &Name : Arguments.getAllArgValues(OPT_Wno)) {
    Opts.SilencedWarnings.insert(Name);
    if (is_contained(Names, Name))
      continue;
    SpellingGuess Guess(Name);
    for (StringRef Known : Names)
      Guess.consider(Known);
    reject("there is no warning '" + Name + "'" +
           Guess.hintOr("the warnings are " + join(Names, ", ")));
  }
}

void RequestReader::readRun(RunRequest &Run) {
  Run.Arguments = Arguments.getAllArgValues(OPT_arguments);
  Run.TimeLimitMs = number(OPT_time_limit, 1, uint64_t(1) << 40);
  Run.ReportCycles = Arguments.hasArg(OPT_cycles);
  Run.ReportStack = Arguments.hasArg(OPT_stack);
  if (Arguments.hasArg(OPT_gdb, OPT_gdb_port))
    Run.DebugPort = number(OPT_gdb_port, 0, UINT16_MAX).value_or(0);
}

std::string RequestReader::path(OptionID ID) {
  const Arg *A = Arguments.getLastArg(ID);
  if (A && !*A->getValue())
    reject(A->getSpelling() + " needs a file's name");
  return A ? A->getValue() : "";
}

Expected<Request> RequestReader::read() {
  for (const Arg *A : Arguments.filtered(OPT_UNKNOWN))
    rejectUnknown(*A);
  readFiles();
  readOptions(R.Opts);
  readRun(R.Run);
  R.OutputPath = path(OPT_o);
  R.PinsPath = path(OPT_pins);
  R.EEPROMPath = path(OPT_eeprom);
  R.BenchPath = path(OPT_bench);
  R.Settings = Arguments.getAllArgValues(OPT_drive);
  R.I2CParts = Arguments.getAllArgValues(OPT_i2c);
  R.HasSPIPart = Arguments.hasArg(OPT_spi);
  if (Arguments.hasArg(OPT_view, OPT_view_port))
    R.ViewPort = number(OPT_view_port, 0, UINT16_MAX).value_or(0);
  if (R.ViewPort && R.Run.DebugPort)
    reject("--view and --gdb cannot share a run; remove one");
  R.JUnitPath = path(OPT_junit);
  R.GivenBoard = Arguments.getLastArgValue(OPT_board);
  R.Port = path(OPT_port);
  R.Baud = number(OPT_baud, 50, 4'000'000);
  R.Monitors = Arguments.hasArg(OPT_monitor);
  R.IsDryRun = Arguments.hasArg(OPT_dry_run);
  R.AsJSON = Arguments.hasArg(OPT_json);
  if (!Mistake.empty())
    return createStringError(Mistake);
  return R;
}

std::variant<Request, ExitStatus> readRequest(const Command &C,
                                              ArrayRef<const char *> Words) {
  OptionTable Table;
  unsigned Incomplete = 0;
  unsigned MissingValues = 0;
  InputArgList Arguments =
      Table.ParseArgs(Words, Incomplete, MissingValues, Visibility(C.Bit));
  if (MissingValues)
    return fail(
        createStringError(Twine(Words[Incomplete]) + " needs a value after it"),
        ExitStatus::WrongCommandLine);
  if (Arguments.hasArg(OPT_help)) {
    Table.printHelp(outs(),
                    ("biplanc " + C.Name + " " + C.Operands).str().c_str(),
                    C.Summary, false, false, Visibility(C.Bit));
    return ExitStatus::Done;
  }

  Expected<Request> R = RequestReader(C, Table, Arguments).read();
  if (!R)
    return fail(R.takeError(), ExitStatus::WrongCommandLine);
  // A wrong name is in the command line, and a wrong file is input.
  StringRef Name = Arguments.getLastArgValue(OPT_board, "host");
  if (Error Failure = loadBoard(Name).moveInto(R->Target))
    return fail(std::move(Failure), isBoardPath(Name)
                                        ? ExitStatus::Failed
                                        : ExitStatus::WrongCommandLine);
  if (R->Target.isHost() && (C.Bit == ForSize || C.Bit == ForFlash))
    return fail(createStringError("'" + C.Name +
                                  "' is for a board; name one with --board"),
                ExitStatus::WrongCommandLine);
  return std::move(*R);
}

} // namespace biplanc
