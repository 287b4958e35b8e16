//===- Program.h - A checked program ----------------------------*- C++ -*-===//

#ifndef BIPLANC_SEMA_PROGRAM_H
#define BIPLANC_SEMA_PROGRAM_H

#include "Basic/SourceMap.h"
#include "Board/Board.h"
#include "Sema/Tree.h"
#include "Syntax/AST.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"
#include <array>
#include <bitset>
#include <deque>

namespace biplanc::sema {

// Labels and functions are numbers too. Each has a range of its own, so that a
// number meant as something else is caught when it is jumped to or called.
inline constexpr int64_t FirstLabelValue = 8192;
inline constexpr int64_t FirstFunctionValue = 16384;

enum class Storage : uint8_t { Global, Local, Parameter, EEPROM };

struct Variable {
  /// With its sigil. In a checked program, no two globals have the same.
  std::string Name;
  SourceLoc Loc;
  Type Holds;
  Storage Lives;

  /// Its entry in the table of numbers or of strings, if it has one.
  std::optional<unsigned> Index = {};
  /// A global's constant values at the start; the rest are 0.
  ExprList Initial = {};

  /// Of a global array.
  uint64_t Count = 0;
  /// Of a global array, or an array parameter of an `extern`.
  bool OfBytes = false;

  /// Of a parameter.
  Mode Passing = Mode::Plain;
  const Expr *Default = nullptr;
  /// The global that holds this parameter's value during the call.
  Variable *StandsInFor = nullptr;

  SourceLoc FirstRead = {};
  /// An array is also written by any function that it is passed to.
  bool IsWritten = false;
  /// The places in the text that write it by name.
  unsigned Writers = 0;
  /// A string with no entry of its own is lent one if its index is taken: a
  /// local for the time of its call, and a private one for good.
  bool IsLent = false;
  /// Both a handler and other code use it, and one of them writes it. A
  /// parameter is shared if it can refer to what is.
  bool IsShared = false;
  /// An `inout` number that some call binds to a byte of a string.
  bool CanBeInString = false;

  bool isGlobal() const { return Lives == Storage::Global; }
  /// The variable that a parameter's name means in its function's body.
  const Variable *storage() const { return StandsInFor ? StandsInFor : this; }
  /// Whether a computed index can reach it.
  bool isIndexed() const { return Index || IsLent; }
  /// Whether it is the caller's variable, or one that the caller copies back.
  bool isReference() const {
    return Passing == Mode::InOut || Passing == Mode::Out;
  }
  /// Whether a string parameter can do with the caller's text, uncopied.
  bool isView() const {
    return Holds == Type::String && Lives == Storage::Parameter &&
           !isReference() && !IsWritten && !IsLent;
  }
};

using FormSet = std::bitset<std::array{
#define FORM(Name, Spelling, Operands, Role, Targets) Form::Name,
#include "Syntax/SystemForms.def"
}
                                .size()>;

/// What a piece of code needs from the rest of the program and the runtime.
struct Needs {
  llvm::SetVector<Variable *> Globals;
  llvm::SetVector<Variable *> WrittenGlobals;
  llvm::SetVector<Function *> FunctionValues;
  /// Those that it sets as handlers by their names.
  llvm::SetVector<Function *> Handlers;
  llvm::SetVector<llvm::StringRef> IndexedLiterals;
  /// How many arguments its calls through values pass.
  llvm::SetVector<unsigned> ValueCallSizes;
  FormSet Forms;
  bool HasAtomic = false;
  bool NumberTable = false;
  bool WritesNumberTable = false;
  bool StringTable = false;
  bool IndexedArguments = false;
  bool LentStrings = false;
  llvm::SetVector<Variable *> LentGlobals;
  /// The bytes after a string's text can be seen.
  bool StringBytes = false;

  static Needs of(Form Which) {
    Needs Own;
    Own.Forms.set(static_cast<size_t>(Which));
    return Own;
  }
  template <typename... Ts> bool has(Ts... Kinds) const {
    return (Forms[static_cast<size_t>(Kinds)] || ...);
  }
  bool usesOutput() const {
    return has(Form::Print, Form::Cursor, Form::SerialWrite);
  }
  bool usesInput() const {
    return has(Form::Input, Form::InputPoll, Form::InputAvailable,
               Form::SerialRead, Form::SerialAvailable);
  }
  bool usesConsole() const {
    return usesInput() || usesOutput() || has(Form::SerialOpen);
  }
  bool usesI2C() const {
    return has(Form::I2CWrite, Form::I2CRead, Form::I2CTransfer);
  }
  void add(const Needs &Other);
};

/// A function, or the main program, which has no name.
struct Function {
  llvm::StringRef Name;
  SourceLoc Loc;
  Linkage Link = Linkage::Internal;
  Type Returns = Type::Nothing;
  bool IsPrivate = false;
  /// Its run-time errors name the line of the program that called for it.
  bool IsLibrary = false;
  /// In the library: a call of the program's that leads here, for messages.
  const Call *Blamed = nullptr;
  /// The runtime's function that prints its result with no buffer, if any.
  llvm::StringRef PrintedBy;

  std::vector<Variable *> Parameters;
  /// With `result`, but without the counters of loops.
  std::vector<Variable *> Locals;
  /// `_args`, if the body uses it.
  Variable *PassedArguments = nullptr;
  /// The variable that the name is, if the program assigns to it.
  Variable *Binding = nullptr;

  Block Body;
  std::vector<const Label *> Labels;

  Needs Needed;
  /// What it can call: by name, through a value, or back from C.
  llvm::SetVector<Function *> Callees;
  bool IsRecursive = false;
  /// It, or something that it calls, can change a string that is not its own.
  bool WritesStrings = false;
  /// It is C, or can call C.
  bool ReachesC = false;
  /// Of an export: a text that C gives it can change while it runs.
  bool CopiesTextsFromC = false;
  /// The main program can reach it, and not only a handler.
  bool RunsInMain = true;
  /// It can do so outside `atomic`, in a program that has handlers.
  bool CanBeInterrupted = false;

  bool takesStringByReference() const {
    return llvm::any_of(Parameters, [](const Variable *V) {
      return V->Holds == Type::String && V->isReference();
    });
  }
};

using FunctionSet = llvm::SetVector<Function *>;

/// A port with only one direction has this for its other pin.
inline bool isNoPin(const Expr *Pin) {
  const auto *Known = llvm::dyn_cast<Constant>(Pin);
  return Known && Known->Value == -1;
}
/// The operands of a system function that are digital pins.
llvm::SmallVector<const Expr *, 2> pinsOf(Form Which, ExprList Operands);

/// What one `uart open` can come to.
struct PortPlan {
  bool MayHaveUART = false;
  /// The pins on which it can receive in software.
  std::bitset<HostPinCount> ListenedPins;
};

/// How the program uses its board's interrupts and timers.
struct DeviceUse {
  /// The board's, less what this program's console takes.
  PinUnits PWMOutputs;
  PinUnits InterruptLines;
  /// The pins that `pwm write` and `io on` can be given.
  std::bitset<HostPinCount> PWMPins;
  std::bitset<HostPinCount> ListenedPins;
  /// How many pins `pulse write` can be given.
  unsigned PulsedPins = 0;
  /// Whether any `pulse write` can be given a count.
  bool CountsPulses = false;
  uint8_t PulseTimer = 0;

  std::map<const System *, PortPlan> Ports;
  /// How many serial ports can be open at once, and how many in software.
  unsigned PortCount = 0, SoftwarePorts = 0;
  /// A bit for each of the chip's UARTs that one can have, and can receive by.
  unsigned UARTs = 0, ReceivingUARTs = 0;
  /// The pins on which it can have them.
  std::bitset<HostPinCount> UARTPins;

  FunctionSet TimerHandlers;
  FunctionSet PinHandlers;
  /// The functions that each pin's interrupt can run.
  std::map<unsigned, FunctionSet> HandlersOfPin;

  /// All that handlers need, and all that the main program does.
  Needs OfHandlers;
  Needs OfMain;
  bool NumberTableIsShared = false;
  bool StringTableIsShared = false;
  bool HandlersWriteStrings = false;

  bool hasHandlers() const {
    return !TimerHandlers.empty() || !PinHandlers.empty();
  }
};

struct Program {
  Function *Main = nullptr;
  /// Those that can be reached, without the main program.
  std::vector<Function *> Functions;
  /// All that they and the main program need. FunctionValues is the function
  /// table, and IndexedLiterals follow the table of strings, both in order.
  Needs Needed;

  /// The tables' entries by index; null where nothing names one.
  std::vector<Variable *> Numbers;
  std::vector<Variable *> Strings;
  unsigned StringSize = 0;
  DeviceUse Devices;
  /// The numbers that were written as strings, and stand for their indexes.
  llvm::DenseSet<const Expr *> StringIndexes;
  SourceMap Map;

  Arena Nodes;
  std::deque<Variable> OwnedVariables;
  std::deque<Function> OwnedFunctions;

  bool callsC() const {
    return llvm::any_of(Functions, [](const Function *F) {
      return F->Link == Linkage::Extern;
    });
  }
};

} // namespace biplanc::sema

#endif
