//===- EmitStringTable.cpp - Strings by their index -----------------------===//
//
// The indexes run through five ranges, of which a program has only those that
// it uses:
//
//   - the table's own buffers, from 0;
//   - literals, from --max-strings;
//   - the program's arguments, and one empty string for those past the last;
//   - private strings whose index is taken;
//   - local strings whose index is taken, for as long as their call lasts.
//     These loans are a list through the stack, newest first.
//
//===----------------------------------------------------------------------===//

#include "CodeGen/FunctionEmitter.h"

using namespace llvm;

namespace biplanc::codegen {

namespace {
enum LoanField : uint8_t { Older, Index, Buffer, IsWritable };
} // namespace

static StructType *loanType(const ModuleEmitter &ME) {
  return StructType::get(ME.PointerTy, ME.NumberTy, ME.PointerTy, ME.FlagTy);
}

static GlobalVariable *newestLoan(ModuleEmitter &ME) {
  return ME.variable("loans.newest", ME.PointerTy);
}

static Value *loadField(IRBuilder<> &B, StructType *Type, Value *Loan,
                        LoanField Field) {
  return B.CreateLoad(Type->getElementType(Field),
                      B.CreateStructGEP(Type, Loan, Field));
}

static Value *tableBuffer(ModuleEmitter &ME, IRBuilder<> &B, Value *Index) {
  return B.CreateInBoundsGEP(ME.StringTy, ME.stringTable(),
                             B.CreateZExtOrTrunc(Index, ME.SizeTy));
}

Ref FunctionEmitter::stringEntry(Value *Index, bool ToWrite, SourceLoc Loc) {
  if (ME.Program.Devices.StringTableIsShared)
    noteSharedString();
  const sema::Needs &Needed = ME.Needed;
  bool HasReadOnly = !Needed.IndexedLiterals.empty() || Needed.IndexedArguments;
  if (!Needed.LentStrings && Needed.LentGlobals.empty() &&
      (ToWrite || !HasReadOnly)) {
    checkBelow(Index, ME.number(ME.Program.Strings.size()), Demand::Index, Loc);
    return ME.stringAt(tableBuffer(ME, B, Index));
  }

  Value *Found = createCall(entryFinder(ToWrite), Index);
  Ref Entry = ME.stringAt(B.CreateExtractValue(Found, 0));
  check(B.CreateIsNotNull(Entry.Start),
        {ToWrite ? Demand::WritableString : Demand::ReadableString,
         Loc,
         {Index}});
  if (!ToWrite && HasReadOnly) {
    Entry.Count = B.CreateExtractValue(Found, 1);
    if (ME.FlashSpace)
      Entry.InFlash =
          B.CreateICmpULT(B.CreateSub(Index, ME.number(ME.Opts.MaxStrings)),
                          ME.number(Needed.IndexedLiterals.size() +
                                    (Needed.IndexedArguments ? 1 : 0)));
  }
  return Entry;
}

/// Gives a function from an index to its string's start, or null, and count.
Function *FunctionEmitter::entryFinder(bool ToWrite) {
  StringRef Name = ToWrite ? "strings.find.writable" : "strings.find";
  if (Function *Finder = ME.M.getFunction(Name))
    return Finder;
  Type *Found = StructType::get(ME.PointerTy, ME.NumberTy);
  Function *Finder =
      ME.createFunction(FunctionType::get(Found, ME.NumberTy, false), Name);
  FunctionEmitter(ME, Finder).emitEntryFinder(ToWrite);
  return Finder;
}

void FunctionEmitter::returnEntry(const Ref &Entry) {
  std::array Parts = {Entry.Start, Entry.Count};
  B.CreateAggregateRet(Parts.data(), Parts.size());
}

void FunctionEmitter::emitEntryFinder(bool ToWrite) {
  Value *Index = Fn->getArg(0);
  auto TryRange = [&](Value *First, Value *Count, auto Entry) {
    Value *Position = B.CreateSub(Index, First);
    emitIf(B.CreateICmpULT(Position, Count), [&] {
      Ref Found = Entry(Position);
      // LLVM cannot tell that of a literal, and only a proof needs it to.
      if (ME.Log)
        B.CreateAssumption(B.CreateIsNotNull(Found.Start));
      returnEntry(Found);
    });
  };

  if (size_t Count = ME.Program.Strings.size())
    TryRange(ME.number(0), ME.number(Count), [&](Value *Position) {
      return ME.stringAt(tableBuffer(ME, B, Position));
    });

  if (size_t Count = ME.Needed.IndexedLiterals.size(); Count && !ToWrite)
    TryRange(ME.number(ME.Opts.MaxStrings), ME.number(Count),
             [&](Value *Position) { return indexedLiteral(Position); });
  if (!ToWrite && ME.Needed.IndexedArguments)
    TryRange(firstArgumentIndex(), B.CreateAdd(argumentCount(), ME.number(1)),
             [&](Value *Position) { return programArgument(Position); });
  for (auto [Position, Lent] : enumerate(ME.Needed.LentGlobals))
    TryRange(lentGlobalIndex(Position), ME.number(1),
             [&](Value *) { return ME.global(*Lent); });
  if (ME.Needed.LentStrings)
    emitLentSearch(Index, ToWrite);
  returnEntry(ME.stringAt(ConstantPointerNull::get(ME.PointerTy)));
}

/// The literals lie end to end, with a table of where each starts. One of
/// pointers would not do: LLVM's AVR back end takes those for code addresses.
Ref FunctionEmitter::indexedLiteral(Value *Position) {
  std::string Pool;
  SmallVector<Constant *> Starts = {ConstantInt::get(ME.SizeTy, 0)};
  for (StringRef Text : ME.Needed.IndexedLiterals) {
    Pool.append(Text).push_back(0);
    Starts.push_back(ConstantInt::get(ME.SizeTy, Pool.size(), false, true));
  }
  Pool.pop_back();
  GlobalVariable *Table = ME.flashTable("table.literals", [&] {
    return ConstantArray::get(ArrayType::get(ME.SizeTy, Starts.size()), Starts);
  });
  auto StartOf = [&](Value *Entry) {
    return B.CreateLoad(
        ME.SizeTy, B.CreateInBoundsGEP(ME.SizeTy, Table,
                                       B.CreateZExtOrTrunc(Entry, ME.SizeTy)));
  };
  Value *Start = StartOf(Position);
  Value *End = B.CreateSub(StartOf(B.CreateAdd(Position, ME.number(1))),
                           ConstantInt::get(ME.SizeTy, 1));
  return {B.CreatePtrAdd(ME.literal(Pool).Start, Start),
          readableCount(B.CreateSub(End, Start))};
}

void FunctionEmitter::emitLentSearch(Value *Wanted, bool ToWrite) {
  StructType *LoanTy = loanType(ME);
  Value *Newest = B.CreateLoad(ME.PointerTy, newestLoan(ME));
  BasicBlock *Before = B.GetInsertBlock();
  BasicBlock *Search = createBlock("search");
  enterBlock(Search);
  PHINode *Loan = B.CreatePHI(ME.PointerTy, 2, "loan");
  Loan->addIncoming(Newest, Before);

  emitIf(B.CreateIsNotNull(Loan), [&] {
    Value *Fits = B.CreateICmpEQ(loadField(B, LoanTy, Loan, Index), Wanted);
    if (ToWrite)
      Fits = B.CreateAnd(Fits, loadField(B, LoanTy, Loan, IsWritable));
    emitIf(Fits, [&] {
      returnEntry(ME.stringAt(loadField(B, LoanTy, Loan, Buffer)));
    });
    Loan->addIncoming(loadField(B, LoanTy, Loan, Older), B.GetInsertBlock());
    B.CreateBr(Search);
  });
}

void FunctionEmitter::lendStrings(const sema::Function &F) {
  StructType *LoanTy = loanType(ME);
  for (const sema::Variable *V :
       concat<sema::Variable *const>(F.Parameters, F.Locals)) {
    if (!V->IsLent)
      continue;
    if (LentIndexes.empty())
      preserve(newestLoan(ME), ME.PointerTy, V->IsShared);
    Value *Newest = B.CreateLoad(ME.PointerTy, newestLoan(ME));
    LentIndexes[V] = choose(
        B.CreateIsNull(Newest),
        [&] { return lentGlobalIndex(ME.Needed.LentGlobals.size()); },
        [&] {
          return B.CreateAdd(loadField(B, LoanTy, Newest, Index), ME.number(1));
        });

    Value *Loan = createSlot(LoanTy, "loan");
    std::array<Value *, 4> Fields = {Newest, LentIndexes[V], variable(*V).Start,
                                     ME.flag(V->Passing != Mode::In)};
    for (auto [Position, Field] : enumerate(Fields))
      B.CreateStore(Field, B.CreateStructGEP(LoanTy, Loan, Position));
    if (V->IsShared)
      forgetMemory();
    storeTo(newestLoan(ME), Loan, V->IsShared);
  }
}

Value *FunctionEmitter::argumentCount() {
  return ME.Target.isHost() ? toNumber(callRuntime("host_argument_count"))
                            : ME.number(0);
}

Value *FunctionEmitter::firstArgumentIndex() {
  return ME.number(ME.Opts.MaxStrings + ME.Needed.IndexedLiterals.size());
}

Value *FunctionEmitter::lentGlobalIndex(size_t Position) {
  return B.CreateAdd(B.CreateAdd(firstArgumentIndex(), ME.number(Position + 1)),
                     argumentCount());
}

/// All arguments past the last are the same empty one.
Value *FunctionEmitter::emitArgumentPosition(const sema::ProgramArgument &E) {
  Value *Position = emitNumber(E.Index);
  check(B.CreateIsNotNeg(Position), {Demand::ArgumentIndex, E.Loc, {Position}});
  return B.CreateBinaryIntrinsic(Intrinsic::umin, Position, argumentCount());
}

Ref FunctionEmitter::programArgument(Value *Position) {
  return ME.Target.isHost()
             ? foreignString(callRuntime("host_argument", Position))
             : ME.literal("");
}

Value *FunctionEmitter::emitIndexOf(const sema::IndexOf &E) {
  if (isa<sema::Literal>(E.Entry))
    return ME.constantValue(&E);
  if (const auto *Lent = dyn_cast<sema::VariableRef>(E.Entry)) {
    const auto &Globals = ME.Needed.LentGlobals;
    return Lent->Var->isGlobal()
               ? lentGlobalIndex(find(Globals, Lent->Var) - Globals.begin())
               : LentIndexes.at(Lent->Var);
  }
  if (const auto *Argument = dyn_cast<sema::ProgramArgument>(E.Entry))
    return B.CreateAdd(firstArgumentIndex(), emitArgumentPosition(*Argument));

  // A computed entry gives its index back, provided that it exists.
  if (const auto *Entry = dyn_cast<sema::NumberEntry>(E.Entry)) {
    Value *Computed = emitNumber(Entry->Index);
    checkedElementOf(ME.numberTable(), Computed, E.Loc);
    return Computed;
  }
  Value *Computed = emitNumber(cast<sema::StringEntry>(E.Entry)->Index);
  stringEntry(Computed, /*ToWrite=*/false, E.Loc);
  return Computed;
}

} // namespace biplanc::codegen
