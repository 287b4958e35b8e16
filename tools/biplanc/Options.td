//===- Options.td - The options of biplanc's commands ---------------------===//

include "llvm/Option/OptParser.td"

def ForBuild : OptionVisibility;
def ForRun : OptionVisibility;
def ForCheck : OptionVisibility;
def ForBoards : OptionVisibility;
def ForSize : OptionVisibility;
def ForFlash : OptionVisibility;
def ForMonitor : OptionVisibility;
def ForProve : OptionVisibility;
def ForTest : OptionVisibility;

// Takes `--name VALUE` and `--name=VALUE`.
multiclass Valued<string name, string value, string help> {
  def "" : Separate<["--"], name>, MetaVarName<value>, HelpText<help>;
  def _joined : Joined<["--"], name # "=">, Alias<!cast<Option>(NAME)>;
}

defvar Compiling = [ForBuild, ForRun, ForCheck, ForSize, ForFlash, ForProve,
                    ForTest];

let Visibility = !listconcat(Compiling, [ForBoards, ForMonitor]) in {
  def help : Flag<["--"], "help">, HelpText<"Show this help">;
  def h : Flag<["-"], "h">, Alias<help>;
}

let Visibility = !listconcat(Compiling, [ForMonitor]) in {
  defm board : Valued<"board", "NAME", "A board's name or file (default: host)">;
  def I : JoinedOrSeparate<["-"], "I">, MetaVarName<"DIR">,
          HelpText<"Look for included files in DIR too">;
  }

let Visibility = Compiling in {
  def g : Flag<["-"], "g">, HelpText<"Describe lines and variables for gdb">;
  def Wno : Joined<["-"], "Wno-">, MetaVarName<"NAME">,
    HelpText<"Turn off the warning of that name">;
  def O : Joined<["-"], "O">, MetaVarName<"LEVEL">,
          HelpText<"-O0 none, -O1 quick, -O2 for speed, -Os or -Oz for size">;
  def Werror : Flag<["-"], "Werror">,
    HelpText<"Make errors of a fixed set of warnings">;
  def Werror_all : Flag<["-"], "Werror=all">,
    HelpText<"Make errors of all warnings, later releases' too">;
  def unchecked : Flag<["--"], "unchecked">, HelpText<"Drop the run-time checks">;

  defm edition : Valued<"edition", "YEAR",
      "2021 or 2026 (default: found from the text)">;
  defm int_bits : Valued<"int-bits", "N",
      "The width of numbers: 16, 32 (default) or 64">;
  defm max_functions : Valued<"max-functions", "N",
      "Functions (default: 88)">;
  defm max_params : Valued<"max-params", "N",
      "Parameters and locals of one function (default: 88)">;
  defm max_variables : Valued<"max-variables", "N",
      "Numeric globals (default: 88)">;
  defm max_strings : Valued<"max-strings", "N",
      "Global strings (default: 88)">;
  defm max_depth : Valued<"max-depth", "N",
      "Depth of calls (default: what fits the stack)">;
  defm string_size : Valued<"string-size", "N",
      "Bytes in a string (default: 255; 63 on AVR)">;
  defm mem_size : Valued<"mem-size", "N",
      "Bytes in mem (default: 65536; a quarter of a board's RAM)">;
}

let Visibility = [ForBuild] in
def o : JoinedOrSeparate<["-"], "o">, MetaVarName<"OUT">,
        HelpText<"Write OUT, as .elf, .hex, .bin, .uf2, .o, .s, .ll or .h by its ending">;

let Visibility = [ForRun] in {
  defm time_limit : Valued<"time-limit", "MS",
      "End with status 124 after MS milliseconds of the board's time">;
  def cycles : Flag<["--"], "cycles">,
               HelpText<"Report the cycles or instructions that a board used">;
  def stack : Flag<["--"], "stack">,
    HelpText<"Report the bytes of stack that a board used">;
  defm bench : Valued<"bench", "NAME.bench",
    "Wire the file's parts to the board, and take its steps">;
  def view : Flag<["--"], "view">,
    HelpText<"Show the board and its parts as a page on 127.0.0.1">;
  defm view_port : Valued<"view-port", "N", "Serve it on this port (default: a free one)">;
  defm pins : Valued<"pins", "FILE.vcd", "Record the pins, or with - draw them">;
  defm drive : Valued<"set", "PIN=VALUE[@MS]",
    "Drive an input (0 or 1) or an analog input (0 to 1023); MS may be 0.5 or 580us">;
  defm i2c : Valued<"i2c", "ADDRESS[=BYTE,...]",
    "Put a part with these registers on the I2C bus">;
  def spi : Flag<["--"], "spi">, HelpText<"Put a shift register on the SPI bus">;
  defm eeprom : Valued<"eeprom", "FILE", "Keep the EEPROM in FILE between runs">;
  def gdb : Flag<["--"], "gdb">,
    HelpText<"Debug with -g -O0; for a board, wait for gdb on loopback">;
  defm gdb_port : Valued<"gdb-port", "N", "Wait on this port (default: a free one)">;
  def arguments : Option<["--"], "", KIND_REMAINING_ARGS>,
                  HelpText<"Give what follows to the program, as args[i]">;
}

let Visibility = [ForTest] in
defm junit : Valued<"junit", "FILE", "Write the results to FILE too, as JUnit's XML">;

let Visibility = [ForFlash, ForMonitor] in {
  defm port : Valued<"port", "PORT",
    "The board's serial port, or its drive's folder (default: found)">;
  defm baud : Valued<"baud", "N", "The console's rate (default: the program's)">;
}

let Visibility = [ForFlash] in {
  def monitor : Flag<["--"], "monitor">, HelpText<"Show the console afterwards">;
  def dry_run : Flag<["--"], "dry-run">, HelpText<"Only print what would be done">;
}

let Visibility = [ForBoards, ForSize, ForProve] in
def json : Flag<["--"], "json">, HelpText<"Write JSON">;
