//===- Checker.h - Checking a program ---------------------------*- C++ -*-===//
//
// Declarations come first, then each body, then what only the whole program
// shows. After an error the checker carries on with an Invalid expression,
// which draws no further error.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_SEMA_CHECKER_H
#define BIPLANC_SEMA_CHECKER_H

#include "Board/Abilities.h"
#include "Board/Board.h"
#include "Sema/Program.h"
#include "Sema/Survey.h"
#include "Syntax/Namespace.h"

namespace biplanc::sema {

class Checker {
public:
  Checker(const ast::Program &Syntax, const SourceManager &Sources,
          const Board &Target, const Options &Opts, Diagnostics &Diags)
      : Syntax(Syntax), Sources(Sources), Target(Target), Opts(Opts),
        Diags(Diags), Functions(Sources), Globals(Sources) {}

  Program run() &&;

private:
  /// A function, or the main program, while it is being checked.
  struct Definition {
    Function &Checked;
    ast::Function Written;
    EditionChoice Choice;
    Survey Facts;
    /// Parameters, locals and counters; null where a counter's loop has ended.
    llvm::MapVector<llvm::StringRef, Variable *> Scope = {};
    unsigned LocalCount = 0;
    /// Errors that count only if the program can reach the function. In the
    /// library, each is given a call of the program's that leads there, if any.
    std::vector<std::function<void(const Call *)>> IfReachable = {};
  };

  // Checker.cpp
  template <typename T, typename... Ts> T *make(SourceLoc Loc, Ts &&...Fields) {
    return Result.Nodes.make<T>(Loc, std::forward<Ts>(Fields)...);
  }
  template <typename... Ts>
  const Expr *error(SourceLoc Loc, Diag Kind, Ts &&...Arguments) {
    Diags.report(Loc, Kind, std::forward<Ts>(Arguments)...);
    return make<Invalid>(Loc);
  }
  template <typename... Ts>
  void errorIfReachable(SourceLoc Loc, Diag Kind, const Ts &...Arguments) {
    Current->IfReachable.emplace_back([=, this](const Call *Blamed) {
      if (Blamed && Kind == Diag::HostOnly)
        Diags.report(Blamed->Loc, Kind, Blamed->Callee->Name, Target.Name);
      else
        Diags.report(Blamed ? Blamed->Loc : Loc, Kind, Arguments...);
    });
  }
  const Expr *constant(SourceLoc Loc, int64_t Value) {
    return make<Constant>(Loc, Value);
  }
  Variable *makeVariable(const llvm::Twine &Name, SourceLoc Loc, Type Holds,
                         Storage Lives);
  Needs &needs() { return Current->Checked.Needed; }
  bool inFunction() const {
    return Current != &Definitions.front() && Current->Checked.Loc;
  }
  bool is2021() const { return Current->Choice.Year == Edition::Of2021; }
  uint64_t largestNumber() const;

  // CheckDecl.cpp
  void declareFunctions();
  Definition *functionNamed(const ast::Expr *E) const;
  void checkHeading();
  void checkCNames();
  Variable *declareLocal(const ast::Parameter &P, Storage Lives);
  void checkDefaults();
  void checkDefault(Variable &Parameter, const ast::Expr *Value);
  void inferResults();
  bool looksLikeString(const ast::Expr *E) const;
  void bindAssignedNames();
  const Expr *requireConstant(const Expr *E, llvm::StringRef What);

  // Tables.cpp
  void declareArrays();
  void defineArrays();
  void sizeArray(const ast::Array &Written, Variable &Array);
  void fillArray(const ast::Array &Written, Variable &Array);
  Variable *makeGlobal(const ast::Variable &Named);
  void declareGlobals();
  void layOutTable(std::vector<Variable *> &Table, unsigned Size,
                   llvm::StringRef Contents, llvm::StringRef Option);
  const Expr *checkTableEntry(const ast::TableEntry &E);
  const Expr *constantEntry(const Constant &Index, SourceLoc Loc, Type Holds);

  // CheckStmt.cpp
  void checkBody();
  Block checkBlock(ast::Block Statements);
  const Stmt *checkStatement(const ast::Stmt *S);
  const Stmt *checkAssign(const ast::Assign &S);
  const Stmt *checkCompound(const ast::Assign &S, BinaryOp Op);
  const Stmt *checkIf(const ast::If &S);
  const Stmt *checkFor(const ast::For &S);
  void warnIfNoByte(const Expr *Value);
  const Stmt *checkReturn(const ast::Return &S);
  const Stmt *checkLabel(const ast::Label &S);

  // CheckExpr.cpp
  const Expr *resolve(const ast::Expr *E);
  const Expr *checkValue(const ast::Expr *E);
  const Expr *checkNumber(const ast::Expr *E);
  const Expr *checkNumberOrIndex(const ast::Expr *E);
  const Expr *checkString(const ast::Expr *E);
  const Expr *require(Type Wanted, const Expr *E);
  const Expr *indexOf(const Expr *E);
  const Expr *stringAsIndex(const Expr *String);
  const Expr *checkUnary(const ast::Unary &E);
  void warnAboutWrappedLiteral(const ast::Expr *E);
  const Expr *checkBinary(const ast::Binary &E);
  const Expr *makeBinary(SourceLoc Loc, BinaryOp Op, const Expr *Left,
                         const Expr *Right);
  /// A part of a join, and the size of Effects once it has been evaluated.
  using Pieces = llvm::SmallVector<std::pair<const Expr *, size_t>>;
  const Expr *checkSum(const ast::Binary &E);
  const Expr *checkAddend(const ast::Expr *E, Pieces &Joined);

  // CheckPlace.cpp
  const Expr *resolveVariable(const ast::Variable &E);
  const Expr *resolveName(const ast::Name &E);
  const Expr *resolveSubscript(const ast::Subscript &E);
  const Expr *makeElement(SourceLoc Loc, Variable &Array, const Expr *Index);
  const Expr *checkStep(const ast::Step &E);
  const Expr *refer(SourceLoc Loc, Variable &V);
  const Expr *markRead(const Expr *Place);
  const Expr *markWritten(const Expr *Place);
  bool markWritten(Variable &V, SourceLoc Loc);

  // UnknownNames.cpp
  const Expr *reportUnknownName(const ast::Name &E, bool IsCalled);
  std::string hintForName(const ast::Name &E, bool IsCalled) const;
  const Directive *directiveMeantFor(const ast::Name &E) const;
  void notePrivateNamesakes(llvm::StringRef Name, SourceLoc Use);
  void warnIfDefinedInComment(const ast::Name &E);

  // CheckCall.cpp
  const Expr *functionValue(SourceLoc Loc, Function &F, bool AsHandler = false);
  const Expr *checkCall(const ast::Call &E);
  const Expr *checkValueCall(const ast::Call &E, const Expr *Callee);
  const Expr *checkDirectCall(const ast::Call &E, Function &Callee);
  std::optional<std::vector<Variable *>> bindArguments(const ast::Call &E,
                                                       const Function &Callee);
  const Expr *checkArgument(const ast::Argument &A, const Function &Callee,
                            Variable &Parameter);
  const Expr *omittedArgument(const ast::Call &E, const Function &Callee,
                              const Variable &Parameter);

  // CheckDevices.cpp
  void requireAbility(Ability Wanted, SourceLoc Loc, llvm::StringRef Spelt);
  void checkDevice(const ast::System &E);
  void checkConstantPins(Form Which, ExprList Operands);
  void checkConstantOperands(Form Which, ExprList Operands);

  // CheckSystem.cpp
  const Expr *checkSystem(const ast::System &E);
  const Expr *checkItem(const ast::Expr *E, Form For);
  const Expr *checkInquiry(const ast::System &E);
  Form formOnTarget(Form Which) const;
  void completeOperands(const ast::System &E,
                        llvm::SmallVectorImpl<const Expr *> &Operands);
  const Expr *checkHandler(const ast::Expr *E);
  const Expr *checkBuffer(const ast::Expr *E, Form For, bool IsLast);
  const Expr *makeSystem(SourceLoc Loc, Form Which, ExprList Operands);

  // ArrayFlow.cpp
  void propagateArrayWrites();
  void decideArrayKindsForC();

  // Snapshots.cpp
  const Expr *holdString(const Expr *String, size_t Since);
  void findReferencesIntoStrings();
  void decideSnapshots();
  void decideCopiesFromC();

  // WholeProgram.cpp
  void findReachable();
  void checkTotals();
  void analyseCallGraph();

  // Unused.cpp
  void warnAboutUnassigned();
  void warnAboutUncalled();

  // Reporting.cpp
  void renameNamesakes();
  void mapSources();

  const ast::Program &Syntax;
  const SourceManager &Sources;
  const Board &Target;
  const Options &Opts;
  Diagnostics &Diags;
  Program Result;

  /// The main program comes first.
  std::deque<Definition> Definitions;
  /// Where arrays' sizes and values stand. What they need is no function's
  /// concern.
  Function Nobody;
  std::optional<Definition> Outside;
  Namespace<Definition> Functions;
  Namespace<Variable> Globals;
  std::vector<Variable *> NamedGlobals;
  std::vector<std::pair<const ast::Array *, Variable *>> Arrays;
  Variable *Memory = nullptr;
  Variable *EEPROM = nullptr;

  /// Each is reported at its first use alone.
  llvm::DenseSet<llvm::StringRef> UnknownNames;
  llvm::DenseSet<llvm::StringRef> NamesSoughtInComments;

  Definition *Current = nullptr;
  const For *InnermostFor = nullptr;
  unsigned LoopDepth = 0;
  bool InAtomic = false;
  llvm::DenseMap<const Variable *, SourceLoc> LabelOfHolder;

  /// Each call, `++` and `--` checked so far. Only these can change a string in
  /// the middle of an expression.
  std::vector<const Expr *> Effects;
  struct Span {
    size_t Begin, End;
    const Function *In;
    bool InAtomic;
  };
  /// The part of Effects that runs while each string is held.
  llvm::DenseMap<const Snapshot *, Span> HeldStrings;

  struct PassedArray {
    Variable *Array;
    Variable *Parameter;
    SourceLoc Loc;
    Definition *In;
    const Function *Callee;
  };
  std::vector<PassedArray> PassedArrays;

  llvm::DenseMap<const Function *, llvm::SmallVector<const Call *>>
      CallsOfLibrary;

  /// A write through `@[i]` or `:[i]` may assign any entry.
  bool WritesAnyNumber = false;
  bool WritesAnyString = false;
};

/// The built-in names of numbers, apart from the board's pins.
llvm::ArrayRef<std::pair<llvm::StringRef, int64_t>> namedConstants();

llvm::StringRef keywordOf(Mode M);
llvm::StringRef describe(Type T);
const ast::Expr *ignoreParens(const ast::Expr *E);

/// The parameter or result that keeps \p F from being a value, if one does.
std::optional<SourceLoc> findObstacleToValue(const Function &F);

} // namespace biplanc::sema

#endif
