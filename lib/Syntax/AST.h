//===- AST.h - A program as it is written -----------------------*- C++ -*-===//
//
// The tree knows nothing of what names mean, nor whether an expression is a
// number or a string. Sema finds that out and builds a tree of its own.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_SYNTAX_AST_H
#define BIPLANC_SYNTAX_AST_H

#include "Basic/Arena.h"
#include "Syntax/Directives.h"
#include "Syntax/Editions.h"
#include "Syntax/Operators.h"
#include "Syntax/SystemForms.h"
#include "llvm/ADT/DenseMap.h"

namespace biplanc {

enum class Mode : uint8_t { Plain, In, InOut, Out };
enum class ResultKind : uint8_t { Number, String, Nothing };
enum class Linkage : uint8_t { Internal, Export, Extern };

namespace ast {

//===----------------------------------------------------------------------===//
// Expressions
//===----------------------------------------------------------------------===//

enum class ExprKind : uint8_t {
  Error,
  Number,
  String,
  Variable,
  Name,
  RunningFunction,
  PassedArguments,
  TableEntry,
  Subscript,
  Call,
  Paren,
  Unary,
  Binary,
  Step,
  System,
};

using Expr = Node<ExprKind>;
using ExprList = llvm::ArrayRef<const Expr *>;
template <ExprKind K> using ExprOf = NodeOfKind<Expr, K>;

/// Stands where the parser has reported an error.
struct Error : ExprOf<ExprKind::Error> {};

struct Number : ExprOf<ExprKind::Number> {
  int64_t Value;
  bool IsDecimal = false;
};

struct String : ExprOf<ExprKind::String> {
  llvm::StringRef Text;
};

/// A name with its sigil, or `result`.
struct Variable : ExprOf<ExprKind::Variable> {
  llvm::StringRef Name;
};

/// A function or a constant.
struct Name : ExprOf<ExprKind::Name> {
  llvm::StringRef Text;
};

/// `_func`
struct RunningFunction : ExprOf<ExprKind::RunningFunction> {};

/// `_args`
struct PassedArguments : ExprOf<ExprKind::PassedArguments> {};

enum class Table : uint8_t {
  Numbers,
  Strings,
  Memory,
  EEPROM,
  ProgramArguments
};

/// `@[i]`, `$[i]`, `:[i]`, `mem[i]`, `eeprom[i]` or `args[i]`
struct TableEntry : ExprOf<ExprKind::TableEntry> {
  Table Of;
  const Expr *Index;
};

/// An element of an array, or a byte of a string.
struct Subscript : ExprOf<ExprKind::Subscript> {
  const Expr *Base;
  const Expr *Index;
};

struct Argument {
  SourceLoc Loc;
  Mode Passing = Mode::Plain;
  /// The parameter named before `with`, if any.
  llvm::StringRef Name;
  const Expr *Value = nullptr;
};

struct Call : ExprOf<ExprKind::Call> {
  const Expr *Callee;
  llvm::ArrayRef<Argument> Arguments;
};

struct Paren : ExprOf<ExprKind::Paren> {
  const Expr *Inner;
};

struct Unary : ExprOf<ExprKind::Unary> {
  UnaryOp Op;
  const Expr *Operand;
};

/// Located at its operator.
struct Binary : ExprOf<ExprKind::Binary> {
  BinaryOp Op;
  const Expr *Left;
  const Expr *Right;
};

/// A chain of `++` and `--`, summed on each side of the place.
struct Step : ExprOf<ExprKind::Step> {
  const Expr *Place;
  int64_t Before;
  int64_t After;
};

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
  Break,
  Continue,
  Return,
  Label,
  Jump,
};

using Stmt = Node<StmtKind>;
using Block = llvm::ArrayRef<const Stmt *>;
template <StmtKind K> using StmtOf = NodeOfKind<Stmt, K>;

/// A call, a step or a system function.
struct Evaluate : StmtOf<StmtKind::Evaluate> {
  const Expr *Value;
};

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

/// Start and Step are null where they are left out.
struct For : StmtOf<StmtKind::For> {
  const Variable *Counter;
  const Expr *Start;
  const Expr *Limit;
  const Expr *Step;
  Block Body;
};

struct Atomic : StmtOf<StmtKind::Atomic> {
  Block Body;
};

struct Break : StmtOf<StmtKind::Break> {};
struct Continue : StmtOf<StmtKind::Continue> {};

/// Value is null in a bare `return`.
struct Return : StmtOf<StmtKind::Return> {
  const Expr *Value;
};

struct Label : StmtOf<StmtKind::Label> {
  const Variable *Holder;
};

struct Jump : StmtOf<StmtKind::Jump> {
  const Expr *Target;
};

//===----------------------------------------------------------------------===//
// Declarations
//===----------------------------------------------------------------------===//

/// A parameter, or one of the `locals:`.
struct Parameter {
  SourceLoc Loc;
  llvm::StringRef Name;
  Mode Passing = Mode::Plain;
  bool IsArray = false;
  const Expr *Default = nullptr;
};

struct Function {
  SourceLoc Loc;
  llvm::StringRef Name;
  Linkage Link = Linkage::Internal;
  bool IsPrivate = false;
  llvm::ArrayRef<Parameter> Parameters;
  llvm::ArrayRef<Parameter> Locals;
  std::optional<ResultKind> Returns;
  Block Body;
  /// The heading had an error, so calls cannot be held against it.
  bool IsBroken = false;
};

struct Array {
  SourceLoc Loc;
  llvm::StringRef Name;
  bool IsPrivate = false;
  bool OfBytes = false;
  /// Null where the values give the size.
  const Expr *Size = nullptr;
  ExprList Values;
};

struct File {
  EditionChoice Choice;
  std::vector<Function> Functions;
  std::vector<Array> Arrays;
  std::vector<const Variable *> PrivateVariables;
  /// Its comments that C would take as directives.
  std::vector<Directive> Directives;
};

struct Program {
  Arena Nodes;
  Block Main;
  /// By FileID.
  std::vector<File> Files;
  /// Their names, for suggestions.
  std::vector<llvm::StringRef> Macros, PrivateMacros;
  /// The order in which variables' names first appear, which the tables follow.
  llvm::DenseMap<llvm::StringRef, unsigned> Appearance;
};

} // namespace ast
} // namespace biplanc

#endif
