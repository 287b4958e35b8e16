//===- EmitCheck.cpp - Run-time checks, and their log ---------------------===//

#include "CodeGen/FunctionEmitter.h"

using namespace llvm;

namespace biplanc::codegen {

Value *FunctionEmitter::siteOf(SourceLoc Loc) {
  if (CallerSite)
    return CallerSite;
  if (!ME.Log)
    return B.getInt32(ME.Sources.siteOf(Loc));
  ME.Log->Sites.push_back(Loc);
  return B.getInt32(ME.Log->Sites.size() - 1);
}

/// A failure of the system is no mistake that testing could have ruled out.
static bool isEnforced(Demand Wanted, const Options &Opts) {
  return Opts.Checked || Wanted == Demand::System;
}

static FunctionCallee marker(ModuleEmitter &ME, StringRef Name) {
  return ME.M.getOrInsertFunction(
      Name, FunctionType::get(Type::getVoidTy(ME.Context), /*isVarArg=*/true));
}

void FunctionEmitter::logCheck(const Test &T, Value *Site,
                               Instruction *Branch) {
  Value *ID = B.getInt32(ME.Log->Checks.size());
  Check &Logged = ME.Log->Checks.emplace_back(
      Check{T.Wanted, T.Loc, Source, CallerSite != nullptr, T.Within});
  for (auto [Position, Seen] : enumerate(T.Watched)) {
    Logged.Watched.push_back(Origins.lookup(Seen));
    if (!Seen)
      continue;
    // `and` and `or` may skip a part of an assertion.
    IRBuilder<> Before(
        T.Wanted == Demand::Assertion
            ? &**cast<Instruction>(Seen)->getInsertionPointAfterDef()
            : Branch);
    Before.CreateCall(marker(ME, CheckLog::Sees),
                      {ID, Site, B.getInt32(Position), Seen});
  }
  B.CreateCall(marker(ME, CheckLog::Fails), {ID, Site});
}

void FunctionEmitter::emitFault(const Test &T, Instruction *Branch) {
  if (ME.Log) {
    logCheck(T, siteOf(T.Loc), Branch);
  } else if (isEnforced(T.Wanted, ME.Opts)) {
    Value *Site = siteOf(T.Loc);
    callRuntime("hal_fault", {B.getInt8(to_underlying(faultOf(T.Wanted))),
                              B.CreateLShr(Site, site::LineBits),
                              B.CreateAnd(Site, site::LineMask)});
  }
  B.CreateUnreachable();
}

void FunctionEmitter::check(Value *Holds, const Test &T) {
  if (Holds == ME.flag(true) || !isEnforced(T.Wanted, ME.Opts))
    return;
  BasicBlock *Failed = createBlock("fault");
  BasicBlock *Passed = createBlock("checked");
  Instruction *Branch = B.CreateCondBr(Holds, Passed, Failed);
  enterBlock(Failed);
  emitFault(T, Branch);
  enterBlock(Passed);
}

void FunctionEmitter::checkBelow(Value *Number, Value *Limit, Demand Wanted,
                                 SourceLoc Loc, const sema::Variable *Within) {
  // Taken as unsigned, a negative number is too large.
  check(B.CreateICmpULT(Number, Limit), {Wanted, Loc, {Number, Limit}, Within});
}

void FunctionEmitter::emitAssertion(const sema::System &E) {
  size_t Earlier = Origins.size();
  Value *Holds = emitCondition(E.Operands[0]);
  Test T = {Demand::Assertion, E.Loc};
  for (auto [Number, Origin] : drop_begin(Origins, Earlier))
    if (isa<Instruction>(Number) && !isa<sema::Unary, sema::Binary>(Origin))
      T.Watched.push_back(Number);
  check(Holds, T);
}

} // namespace biplanc::codegen
