//===- FunctionEmitter.h - Emitting the code of one function ----*- C++ -*-===//

#ifndef BIPLANC_CODEGEN_FUNCTIONEMITTER_H
#define BIPLANC_CODEGEN_FUNCTIONEMITTER_H

#include "CodeGen/ModuleEmitter.h"
#include "llvm/IR/IRBuilder.h"

namespace biplanc::codegen {

class FunctionEmitter {
public:
  static void emitDefinition(ModuleEmitter &ME, const sema::Function &F);
  /// Gives what a call through a value calls for \p F.
  static llvm::Function *emitTableEntry(ModuleEmitter &ME,
                                        const sema::Function &F);
  /// Defines the function by which C calls \p F.
  static void emitExport(ModuleEmitter &ME, const sema::Function &F);
  /// Defines the functions by which the HAL runs the program's handlers.
  static void emitDispatchers(ModuleEmitter &ME);
  /// Defines bp_program(). All other code has to have been emitted.
  static void emitStart(ModuleEmitter &ME);

private:
  using Value = llvm::Value;
  using Emitter = llvm::function_ref<Value *()>;

  // FunctionEmitter.cpp
  FunctionEmitter(ModuleEmitter &ME, llvm::Function *Fn);
  llvm::BasicBlock *createBlock(const llvm::Twine &Name);
  void enterBlock(llvm::BasicBlock *Block);
  /// Code that follows a jump still needs a block, though nothing reaches it.
  void jumpTo(llvm::BasicBlock *Target);
  llvm::AllocaInst *createSlot(llvm::Type *Type, const llvm::Twine &Name);
  /// Emits only the arm that is taken if \p Condition is a constant.
  Value *choose(Value *Condition, Emitter Then, Emitter Else);
  void emitIf(Value *Condition, llvm::function_ref<void()> Then);
  /// Inlining into each item of a list this long would gain little, and take
  /// time that grows with the square of its length.
  static bool isLongList(const auto &Items) { return Items.size() > 64; }
  Value *createCall(llvm::Function *Callee, llvm::ArrayRef<Value *> Arguments);
  /// Converts integer arguments, as unsigned, to what the function takes.
  Value *callRuntime(llvm::StringRef Name,
                     llvm::ArrayRef<Value *> Arguments = {});
  Value *toNumber(Value *Integer, bool IsSigned = false);
  /// Tells the optimiser of bounds that it could not find.
  Value *assumeWithin(Value *Number, Value *Lowest, Value *Highest);

  // EmitCheck.cpp
  /// The line to blame for \p Loc: in the library, its caller's.
  Value *siteOf(SourceLoc Loc);
  void check(Value *Holds, const Test &T);
  void checkBelow(Value *Number, Value *Limit, Demand Wanted, SourceLoc Loc,
                  const sema::Variable *Within = nullptr);
  void emitAssertion(const sema::System &E);
  /// \p Branch is what leads here.
  void emitFault(const Test &T, llvm::Instruction *Branch);
  void logCheck(const Test &T, Value *Site, llvm::Instruction *Branch);

  // EmitFunction.cpp
  void emitPrologue(const sema::Function &F);
  void bindParameter(const sema::Variable &Parameter, const Operand &Passed);
  void emitDepthChecks(const sema::Function &F);
  void emitEpilogue();
  /// Arranges for \p Address to get its present value back on the way out.
  void preserve(Value *Address, llvm::Type *Type, bool IsShared = false);
  void restorePreserved(size_t Keep);
  /// With -g, gives the code that follows this place in the source.
  void locate(SourceLoc Loc);
  llvm::Value *debuggersAddress(const Ref &Place);
  void describe(const sema::Variable &V, unsigned Position = 0);

  // EmitStmt.cpp

  void emitBlock(sema::Block Statements);
  void emitStatement(const sema::Stmt *S);
  void emitAssign(const sema::Assign &S);
  void emitUpdate(const sema::Assign &S, BinaryOp Op);
  void emitIf(const sema::If &S);
  void emitReturn(const sema::Return &S);
  void emitJump(const sema::Jump &S);
  llvm::BasicBlock *blockOf(const sema::Label &Label);

  // EmitLoop.cpp

  struct Loop {
    /// Null for a `while`.
    const sema::For *Counting;
    llvm::BasicBlock *Next;
    llvm::BasicBlock *End;
    /// How many values are preserved inside it.
    size_t PreservedCount;
  };
  struct Course;

  void emitWhile(const sema::While &S);
  void emitFor(const sema::For &S);
  void emitExactCount(const sema::For &S, const Course &C, const Loop &L);
  void emitBoundedCount(const sema::For &S, const Course &C, const Loop &L);
  void emitBody(sema::Block Body, const Loop &L);

  // EmitExpr.cpp

  /// Evaluates an expression of any type for its effects.
  void emitDiscarded(const sema::Expr *E);
  Value *emitNumber(const sema::Expr *E);
  Value *computeNumber(const sema::Expr *E);
  Value *emitCondition(const sema::Expr *E);
  /// Goes to one block or the other, having evaluated no more than it takes.
  void emitBranch(const sema::Expr *Condition, llvm::BasicBlock *IfTrue,
                  llvm::BasicBlock *IfFalse);
  Value *emitUnary(const sema::Unary &E);
  Value *emitBinary(const sema::Binary &E);
  Value *emitOperator(BinaryOp Op, Value *Left, Value *Right, SourceLoc Loc);
  Value *emitDivision(BinaryOp Op, Value *Left, Value *Right, SourceLoc Loc);
  Value *emitStep(const sema::Step &E);

  // EmitPlace.cpp

  Ref variable(const sema::Variable &V);
  Ref emitPlace(const sema::Expr *E);
  /// Does not check the index.
  Ref elementOf(const Ref &Array, Value *Index);
  Ref checkedElementOf(const Ref &Array, Value *Index, SourceLoc Loc);
  Value *load(const Ref &Place);
  void store(Value *Number, const Ref &Place);
  void clearArray(const Ref &Array);

  // EmitString.cpp

  /// A buffer that lasts until the end of the statement.
  Ref temporaryString();
  Ref emitString(const sema::Expr *E);
  Ref emitWritableString(const sema::Expr *E);
  llvm::SmallVector<Ref> emitPieces(const sema::Expr *E);
  Value *emitStringByte(const sema::StringByte &E);
  void emitStringAssign(const sema::Assign &S);
  void appendByte(const Ref &Buffer, Value *Byte, SourceLoc Loc);
  void storeText(const Ref &Buffer, llvm::ArrayRef<Ref> Pieces, SourceLoc Loc,
                 Value *Length = nullptr);
  void checkLength(const Ref &Buffer, Value *Length, SourceLoc Loc);
  void endText(const Ref &Buffer, Value *Length);
  void clearString(const Ref &Buffer);
  /// Also copies the bytes after the text, if the program can see them.
  void copyString(const Ref &Buffer, const Ref &Source, SourceLoc Loc);
  Ref snapshotOf(Ref String, SourceLoc Loc);
  Ref emitLongJoin(sema::ExprList Pieces, SourceLoc Loc);
  Ref emitOwnedString(const sema::Expr *E);
  Value *readableCount(Value *Length);
  Ref foreignString(Value *Start);
  Value *emitLength(const Ref &Text);

  // EmitStringTable.cpp

  Ref stringEntry(Value *Index, bool ToWrite, SourceLoc Loc);
  llvm::Function *entryFinder(bool ToWrite);
  void emitEntryFinder(bool ToWrite);
  Ref indexedLiteral(Value *Position);
  void emitLentSearch(Value *Wanted, bool ToWrite);
  void returnEntry(const Ref &Entry);
  Value *argumentCount();
  Value *firstArgumentIndex();
  Value *lentGlobalIndex(size_t Position);
  Value *emitArgumentPosition(const sema::ProgramArgument &E);
  Ref programArgument(Value *Position);
  Value *emitIndexOf(const sema::IndexOf &E);
  void lendStrings(const sema::Function &F);

  // EmitCall.cpp

  /// Gives the number or string that the call returns.
  Operand emitCall(const sema::Call &E);
  Operand emitArgument(const sema::Argument &A,
                       llvm::SmallVectorImpl<std::function<void()>> &AfterCall);
  Ref standInForOut(const Ref &Target, sema::Type Holds, SourceLoc Loc,
                    llvm::SmallVectorImpl<std::function<void()>> &AfterCall);
  Operand packArguments(llvm::ArrayRef<Value *> Numbers, Value *Count);
  Operand callFunction(const sema::Function &Callee,
                       llvm::ArrayRef<Operand> Operands, SourceLoc Loc);

  // EmitValueCall.cpp

  Value *emitValueCall(const sema::ValueCall &E);

  // EmitC.cpp

  Operand callC(const sema::Function &Callee, llvm::ArrayRef<Operand> Operands,
                SourceLoc Loc);
  Value *textForC(const Ref &Text, SourceLoc Loc);
  Operand receiveFromC(const sema::Function &F, const sema::Variable &Parameter,
                       llvm::Argument *&Next,
                       llvm::SmallVectorImpl<std::function<void()>> &AfterCall);

  // EmitPrint.cpp

  void emitPrint(sema::ExprList Items);
  /// Evaluates an item, and gives what will write it.
  std::function<void()> evaluateItem(const sema::Expr *Item);
  std::function<void()> evaluatePiece(const sema::Expr *Piece);
  void writeText(llvm::StringRef Text);
  void emitRedirectedWrite(const sema::System &E);

  // EmitSystem.cpp

  /// Gives null for a form that has no value.
  Value *emitSystem(const sema::System &E);
  Value *emitNumberForm(const sema::System &E,
                        llvm::ArrayRef<Value *> Operands);
  Value *emitHostForm(const sema::System &E);
  Value *emitSerialOpen(const sema::System &E);
  void emitPutNumber(const sema::System &E);
  void checkHost(SourceLoc Loc);

  // EmitPins.cpp
  Value *emitPinForm(const sema::System &E, llvm::ArrayRef<Value *> Operands);
  Value *lookUpPin(llvm::StringRef Name, llvm::ArrayRef<uint8_t> Table,
                   Value *Number);
  Value *checkedLookUp(llvm::StringRef Name, llvm::ArrayRef<uint8_t> Table,
                       const Test &T);
  Value *chipPin(const Test &T);
  Value *unitOfPin(llvm::StringRef Name, const PinUnits &Units, const Test &T);
  void stopPWM(Value *Number, Value *Pin);

  // EmitBus.cpp
  void openBuses();
  Value *emitBusRate(Value *Hz, SourceLoc Loc);
  Value *emitBusForm(const sema::System &E, llvm::ArrayRef<Value *> Operands);
  /// An array, and how many of its elements to take.
  std::pair<Ref, Value *> emitBuffer(const sema::System &E, size_t Position);
  Value *emitI2CBytes(Value *Address, const Ref &Buffer, Value *Count,
                      bool Reads);
  Value *emitTransfer(const sema::System &E);

  // EmitPorts.cpp
  Value *unlessLeftOut(Value *Number, Emitter LookUp);
  Value *findUnit(llvm::StringRef Name, const PinUnits &Units,
                  const std::bitset<HostPinCount> &Among, Value *Number);
  Value *findUART(Value *Rx, Value *Tx);
  Value *emitUARTOpen(const sema::System &E, llvm::ArrayRef<Value *> Operands);
  Value *emitUARTForm(const sema::System &E, llvm::ArrayRef<Value *> Operands);
  void emitUARTWrite(const sema::System &E);

  // EmitPulses.cpp
  Value *emitPulseForm(const sema::System &E, llvm::ArrayRef<Value *> Operands);
  void emitPixels(const sema::System &E);

  // EmitShared.cpp
  bool canBeInterrupted() const;
  Value *withHandlersHeld(bool IsNeeded, Emitter Body);
  Value *loadFrom(Value *Address, llvm::Type *Stored, bool IsShared);
  Value *storeTo(Value *Address, Value *Stored, bool IsShared);
  bool accessCanTear(llvm::Type *Stored) const;
  void forgetMemory();
  void noteSharedString();
  void offerHandlersATurn();
  void emitAtomic(const sema::Atomic &S);
  /// Whether a handler uses the same device as \p Which does, and so does other
  /// code.
  bool sharesDevice(Form Which) const;

  // EmitHandlers.cpp
  /// What the last operand of `io on` or `timer on` has been found to be.
  struct HandlerChoice {
    Value *IsNull;
    llvm::SmallVector<std::pair<const sema::Function *, Value *>> IsEach;
  };
  HandlerChoice emitHandlerChoice(const sema::System &E);
  void emitTimerOn(const sema::System &E);
  void emitPinOn(const sema::System &E);
  void emitSleep();
  void callHandler(const sema::Function &F);
  void emitTimerDispatch();
  void emitLineDispatch();

  // EmitStart.cpp

  void emitReset(llvm::GlobalVariable &G, llvm::Constant *Initial);

  ModuleEmitter &ME;
  llvm::Function *Fn;
  llvm::IRBuilder<> B;

  /// Null in a function that only adapts a call.
  const sema::Function *Source = nullptr;
  /// Null unless the code is the library's, or leads to it.
  Value *CallerSite = nullptr;
  llvm::DenseMap<const sema::Variable *, Ref> Locals;
  llvm::DenseMap<const sema::Variable *, Value *> LentIndexes;
  llvm::DenseMap<const sema::Label *, llvm::BasicBlock *> LabelBlocks;
  llvm::SmallVector<Loop> Loops;
  /// With a log of checks, the expression that each number comes from.
  llvm::MapVector<Value *, const sema::Expr *> Origins;

  /// Globals that the function changes for a time, innermost last.
  struct PreservedValue {
    /// Null for what `atomic` has to give back to the HAL.
    Value *Address;
    llvm::AllocaInst *Saved;
    bool IsShared = false;
  };
  llvm::SmallVector<PreservedValue> Preserved;

  /// The code being emitted runs with handlers held back.
  bool IsHeld = false;
  bool StatementSharesString = false;
  bool InLongList = false;
  llvm::DILocalScope *Scope = nullptr;

  Ref Result;
  llvm::BasicBlock *Exit = nullptr;
  size_t PreservedAtExit = 0;

  /// Each statement uses these afresh, so even -O0 keeps frames small.
  llvm::SmallVector<Value *> TemporaryStrings;
  size_t TemporariesInUse = 0;
};

} // namespace biplanc::codegen

#endif
