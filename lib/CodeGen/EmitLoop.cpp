//===- EmitLoop.cpp - `while` and `for` -----------------------------------===//

#include "CodeGen/FunctionEmitter.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace biplanc::codegen {

/// What a `for` works out before its first turn.
struct FunctionEmitter::Course {
  Ref Counter;
  Value *Start;
  Value *Limit;
  Value *Step;
  Value *Upwards;
};

void FunctionEmitter::emitBody(sema::Block Body, const Loop &L) {
  DebugLoc OfLoop = B.getCurrentDebugLocation();
  offerHandlersATurn();
  Loops.push_back(L);
  emitBlock(Body);
  B.SetCurrentDebugLocation(OfLoop);
  Loops.pop_back();
}

void FunctionEmitter::emitWhile(const sema::While &S) {
  Loop L = {nullptr, createBlock("while.test"), createBlock("while.end"),
            Preserved.size()};
  BasicBlock *Body = createBlock("while.body");
  enterBlock(L.Next);
  emitBranch(S.Condition, Body, L.End);
  enterBlock(Body);
  emitBody(S.Body, L);
  B.CreateBr(L.Next);
  enterBlock(L.End);
}

void FunctionEmitter::emitFor(const sema::For &S) {
  Course C;
  C.Start = emitNumber(S.Start);
  C.Limit = emitNumber(S.Limit);
  if (S.Step) {
    C.Step = emitNumber(S.Step);
    check(B.CreateIsNotNull(C.Step), {Demand::Step, S.Loc, {C.Step}});
    C.Upwards = B.CreateICmpSGT(C.Step, ME.number(0));
  } else {
    C.Upwards = B.CreateICmpSLE(C.Start, C.Limit);
    C.Step = B.CreateSelect(C.Upwards, ME.number(1), ME.number(-1));
  }

  size_t PreservedOutside = Preserved.size();
  SaveAndRestore Outer(Scope,
                       Scope ? ME.Debug->describeBlock(S.Loc, Scope) : nullptr);
  locate(S.Loc);
  if (S.Counter->isGlobal()) {
    preserve(variable(*S.Counter).Start, ME.NumberTy, S.Counter->IsShared);
  } else {
    Locals[S.Counter] = ME.numberAt(
        createSlot(ME.NumberTy, StringRef(S.Counter->Name).drop_front()));
    describe(*S.Counter);
  }
  C.Counter = variable(*S.Counter);
  store(C.Start, C.Counter);

  Loop L = {&S, createBlock("for.next"), createBlock("for.end"),
            Preserved.size()};
  if (!S.Step && !S.Counter->IsWritten && !isa<Constant>(C.Upwards))
    emitExactCount(S, C, L);
  else
    emitBoundedCount(S, C, L);

  enterBlock(L.End);
  restorePreserved(PreservedOutside);
  Preserved.truncate(PreservedOutside);
}

/// A counter that moves only by 1 meets its limit exactly, so one test for
/// equality serves both directions.
void FunctionEmitter::emitExactCount(const sema::For &S, const Course &C,
                                     const Loop &L) {
  Value *Lowest = C.Limit;
  Value *Highest = C.Limit;
  if (!S.IncludesLimit) {
    Lowest = B.CreateNSWAdd(C.Limit, ME.number(1));
    Highest = B.CreateNSWSub(C.Limit, ME.number(1));
  }
  Lowest = B.CreateSelect(C.Upwards, C.Start, Lowest);
  Highest = B.CreateSelect(C.Upwards, Highest, C.Start);
  auto LeaveAtLimit = [&] {
    BasicBlock *Going = createBlock("for.on");
    B.CreateCondBr(B.CreateICmpEQ(load(C.Counter), C.Limit), L.End, Going);
    enterBlock(Going);
  };

  BasicBlock *Turn = createBlock("for.turn");
  enterBlock(Turn);
  if (!S.IncludesLimit)
    LeaveAtLimit();
  // No analysis would find these bounds from a test for equality.
  assumeWithin(load(C.Counter), Lowest, Highest);
  emitBody(S.Body, L);

  enterBlock(L.Next);
  if (S.IncludesLimit)
    LeaveAtLimit();
  store(B.CreateNSWAdd(load(C.Counter), C.Step), C.Counter);
  B.CreateBr(Turn);
}

void FunctionEmitter::emitBoundedCount(const sema::For &S, const Course &C,
                                       const Loop &L) {
  // Whether the counter has yet to reach, or to pass, a bound on its way.
  auto IsShortOf = [&](Value *Bound, bool OrAt) {
    Value *Counter = load(C.Counter);
    auto Up = OrAt ? CmpInst::ICMP_SLE : CmpInst::ICMP_SLT;
    return choose(
        C.Upwards, [&] { return B.CreateICmp(Up, Counter, Bound); },
        [&] { return B.CreateICmp(Up, Bound, Counter); });
  };
  Value *Farthest =
      B.CreateSelect(C.Upwards, ME.number(maxIntN(ME.Opts.IntBits)),
                     ME.number(minIntN(ME.Opts.IntBits)));
  Value *LastBeforeWrap = B.CreateSub(Farthest, C.Step);

  BasicBlock *Test = createBlock("for.test");
  BasicBlock *Body = createBlock("for.body");
  enterBlock(Test);
  B.CreateCondBr(IsShortOf(C.Limit, S.IncludesLimit), Body, L.End);
  enterBlock(Body);
  emitBody(S.Body, L);

  enterBlock(L.Next);
  if (S.Step || S.IncludesLimit || S.Counter->IsWritten) {
    BasicBlock *Advance = createBlock("for.on");
    B.CreateCondBr(IsShortOf(LastBeforeWrap, /*OrAt=*/true), Advance, L.End);
    enterBlock(Advance);
  }
  store(B.CreateNSWAdd(load(C.Counter), C.Step), C.Counter);
  B.CreateBr(Test);
}

} // namespace biplanc::codegen
