//===- Tree.h - Checked statements and expressions --------------*- C++ -*-===//
//
// Here every name is resolved, every argument is bound to its parameter, and
// every operand has the type that its operator takes. Nothing depends on the
// edition any more.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_SEMA_TREE_H
#define BIPLANC_SEMA_TREE_H

#include "Basic/Arena.h"
#include "Syntax/Operators.h"
#include "Syntax/SystemForms.h"

namespace biplanc::sema {

struct Function;
struct Variable;

//===----------------------------------------------------------------------===//
// Expressions
//===----------------------------------------------------------------------===//

/// An Invalid expression has been reported, and is accepted anywhere.
enum class Type : uint8_t { Invalid, Nothing, Number, String, Array };

enum class ExprKind : uint8_t {
  Invalid,
  Constant,
  FunctionValue,
  VariableRef,
  NumberEntry,
  Element,
  StringByte,
  Step,
  Unary,
  Binary,
  TextEqual,
  IndexOf,
  Literal,
  StringEntry,
  ProgramArgument,
  Join,
  Snapshot,
  Call,
  ValueCall,
  System,
};

using Expr = Node<ExprKind>;
using ExprList = llvm::ArrayRef<const Expr *>;
template <ExprKind K> using ExprOf = NodeOfKind<Expr, K>;

Type typeOf(const Expr *E);

struct Invalid : ExprOf<ExprKind::Invalid> {};

struct Constant : ExprOf<ExprKind::Constant> {
  int64_t Value;
};

/// As the handler of `io on` or `timer on`, it needs no entry in the table.
struct FunctionValue : ExprOf<ExprKind::FunctionValue> {
  Function *Named;
};

/// A number, a string or an array. `@[3]` and `:[3]` are variables too.
struct VariableRef : ExprOf<ExprKind::VariableRef> {
  Variable *Var;
};

/// `@[i]`, where `i` is no constant.
struct NumberEntry : ExprOf<ExprKind::NumberEntry> {
  const Expr *Index;
};

/// Of an array, which `mem`, `eeprom` and `_args` are too.
struct Element : ExprOf<ExprKind::Element> {
  Variable *Array;
  const Expr *Index;
};

struct StringByte : ExprOf<ExprKind::StringByte> {
  const Expr *String;
  const Expr *Index;
};

/// Adds Before to the place, takes the value, then adds After.
struct Step : ExprOf<ExprKind::Step> {
  const Expr *Place;
  int64_t Before;
  int64_t After;
};

struct Unary : ExprOf<ExprKind::Unary> {
  UnaryOp Op;
  const Expr *Operand;
};

struct Binary : ExprOf<ExprKind::Binary> {
  BinaryOp Op;
  const Expr *Left;
  const Expr *Right;
};

struct TextEqual : ExprOf<ExprKind::TextEqual> {
  const Expr *Left;
  const Expr *Right;
};

/// The index of a literal, a local string, or a computed table entry.
struct IndexOf : ExprOf<ExprKind::IndexOf> {
  const Expr *Entry;
};

struct Literal : ExprOf<ExprKind::Literal> {
  llvm::StringRef Text;
};

/// `:[i]`, where `i` is no constant.
struct StringEntry : ExprOf<ExprKind::StringEntry> {
  const Expr *Index;
};

struct ProgramArgument : ExprOf<ExprKind::ProgramArgument> {
  const Expr *Index;
};

/// None of the pieces is a Join.
struct Join : ExprOf<ExprKind::Join> {
  ExprList Pieces;
};

/// A string whose text is used only after other code has run. It has to be
/// copied if that code can change it.
struct Snapshot : ExprOf<ExprKind::Snapshot> {
  const Expr *String;
  /// Settled once the whole program has been seen.
  mutable bool NeedsCopy = false;
};

struct Argument {
  const Expr *Value;
  /// Null for an extra argument.
  Variable *Parameter;
  /// False where the call leaves the parameter to its default.
  bool IsWritten;
};

/// Has an argument for every parameter, in the order of evaluation.
struct Call : ExprOf<ExprKind::Call> {
  Function *Callee;
  llvm::ArrayRef<Argument> Arguments;
};

struct ValueCall : ExprOf<ExprKind::ValueCall> {
  const Expr *Callee;
  ExprList Arguments;
};

/// Has all of its operands, the optional ones too.
struct System : ExprOf<ExprKind::System> {
  Form Which;
  ExprList Operands;
};

//===----------------------------------------------------------------------===//
// Statements
//===----------------------------------------------------------------------===//

enum class StmtKind : uint8_t {
  Evaluate,
  Assign,
  If,
  While,
  For,
  Atomic,
  LeaveTurn,
  Return,
  Label,
  Jump,
};

using Stmt = Node<StmtKind>;
using Block = llvm::ArrayRef<const Stmt *>;
template <StmtKind K> using StmtOf = NodeOfKind<Stmt, K>;

struct Evaluate : StmtOf<StmtKind::Evaluate> {
  const Expr *Value;
};

/// Both sides are numbers, or both are strings. What is appended to a string
/// may also be a `char` item.
struct Assign : StmtOf<StmtKind::Assign> {
  const Expr *Target;
  const Expr *Value;
  /// Of `+=` and its kin.
  std::optional<BinaryOp> Op = {};
};

/// An `if` or an `elif`.
struct Arm {
  SourceLoc Loc;
  const Expr *Condition;
  Block Body;
};

struct If : StmtOf<StmtKind::If> {
  llvm::ArrayRef<Arm> Arms;
  Block Else;
};

struct While : StmtOf<StmtKind::While> {
  const Expr *Condition;
  Block Body;
};

struct For : StmtOf<StmtKind::For> {
  /// A global here gets its old value back when the loop ends.
  const Variable *Counter;
  const Expr *Start;
  const Expr *Limit;
  /// Null to count by 1 towards the limit.
  const Expr *Step;
  bool IncludesLimit;
  Block Body = {};
};

struct Atomic : StmtOf<StmtKind::Atomic> {
  Block Body;
};

/// `break` or `continue`.
struct LeaveTurn : StmtOf<StmtKind::LeaveTurn> {
  bool EndsLoop;
};

/// Value is null in a bare `return`.
struct Return : StmtOf<StmtKind::Return> {
  const Expr *Value;
};

struct Label : StmtOf<StmtKind::Label> {
  const Variable *Holder;
  int64_t Value;
  /// The innermost `for` around it, outside which no jump may come here.
  const For *Loop;
};

struct Jump : StmtOf<StmtKind::Jump> {
  const Expr *Target;
};

} // namespace biplanc::sema

#endif
