//===- EmitStmt.cpp - Statements other than loops -------------------------===//

#include "CodeGen/FunctionEmitter.h"
#include "Sema/Walk.h"

using namespace llvm;

namespace biplanc::codegen {

void FunctionEmitter::emitBlock(sema::Block Statements) {
  for (const sema::Stmt *S : Statements) {
    TemporariesInUse = 0;
    locate(S->Loc);
    emitStatement(S);
    if (std::exchange(StatementSharesString, false))
      forgetMemory();
  }
}

void FunctionEmitter::emitStatement(const sema::Stmt *S) {
  switch (S->Kind) {
  case sema::StmtKind::Evaluate:
    return emitDiscarded(cast<sema::Evaluate>(S)->Value);
  case sema::StmtKind::Assign:
    return emitAssign(*cast<sema::Assign>(S));
  case sema::StmtKind::If:
    return emitIf(*cast<sema::If>(S));
  case sema::StmtKind::While:
    return emitWhile(*cast<sema::While>(S));
  case sema::StmtKind::For:
    return emitFor(*cast<sema::For>(S));
  case sema::StmtKind::Atomic:
    return emitAtomic(*cast<sema::Atomic>(S));
  case sema::StmtKind::LeaveTurn:
    restorePreserved(Loops.back().PreservedCount);
    return jumpTo(cast<sema::LeaveTurn>(S)->EndsLoop ? Loops.back().End
                                                     : Loops.back().Next);
  case sema::StmtKind::Return:
    return emitReturn(*cast<sema::Return>(S));
  case sema::StmtKind::Label: {
    const auto &Label = *cast<sema::Label>(S);
    enterBlock(blockOf(Label));
    return store(ME.number(Label.Value), variable(*Label.Holder));
  }
  case sema::StmtKind::Jump:
    return emitJump(*cast<sema::Jump>(S));
  }
  llvm_unreachable("unknown statement");
}

void FunctionEmitter::emitAssign(const sema::Assign &S) {
  if (sema::typeOf(S.Target) == sema::Type::String)
    return emitStringAssign(S);
  if (S.Op)
    return emitUpdate(S, *S.Op);
  Ref Target = emitPlace(S.Target);
  store(emitNumber(S.Value), Target);
}

void FunctionEmitter::emitUpdate(const sema::Assign &S, BinaryOp Op) {
  Ref Target = emitPlace(S.Target);
  Value *Right = emitNumber(S.Value);
  withHandlersHeld(Target.IsShared, [&] {
    store(emitOperator(Op, load(Target), Right, S.Loc), Target);
    return nullptr;
  });
}

void FunctionEmitter::emitIf(const sema::If &S) {
  BasicBlock *End = createBlock("if.end");
  for (const sema::Arm &A : S.Arms) {
    BasicBlock *Then = createBlock("if.then");
    bool IsLast = &A == &S.Arms.back() && S.Else.empty();
    BasicBlock *Else = IsLast ? End : createBlock("if.else");
    TemporariesInUse = 0;
    locate(A.Loc);
    emitBranch(A.Condition, Then, Else);
    enterBlock(Then);
    emitBlock(A.Body);
    if (!IsLast) {
      B.CreateBr(End);
      enterBlock(Else);
    }
  }
  emitBlock(S.Else);
  enterBlock(End);
}

void FunctionEmitter::emitReturn(const sema::Return &S) {
  if (S.Value && Source->Returns != sema::Type::String)
    store(emitNumber(S.Value), Result);
  else if (S.Value && isLongList(sema::piecesOf(S.Value)))
    storeText(Result, emitLongJoin(sema::piecesOf(S.Value), S.Loc), S.Loc);
  else if (S.Value)
    storeText(Result, emitPieces(S.Value), S.Loc);
  restorePreserved(PreservedAtExit);
  jumpTo(Exit);
}

BasicBlock *FunctionEmitter::blockOf(const sema::Label &Label) {
  BasicBlock *&Block = LabelBlocks[&Label];
  if (!Block)
    Block = createBlock("label." + StringRef(Label.Holder->Name).drop_front());
  return Block;
}

void FunctionEmitter::emitJump(const sema::Jump &S) {
  offerHandlersATurn();
  BasicBlock *Nowhere = createBlock("jump.bad");
  SwitchInst *Switch = B.CreateSwitch(emitNumber(S.Target), Nowhere);
  for (const sema::Label *Label : Source->Labels) {
    size_t Keep = PreservedAtExit;
    if (Label->Loop) {
      const auto *Around =
          std::ranges::find(Loops, Label->Loop, &Loop::Counting);
      if (Around == Loops.end())
        continue;
      Keep = Around->PreservedCount;
    }
    BasicBlock *Target = blockOf(*Label);
    if (Keep != Preserved.size()) {
      enterBlock(createBlock("jump.leave"));
      restorePreserved(Keep);
      Target = B.CreateBr(Target)->getParent();
    }
    Switch->addCase(ME.number(Label->Value), Target);
  }
  enterBlock(Nowhere);
  emitFault({Demand::Label, S.Loc, {Switch->getCondition()}}, Switch);
  enterBlock(createBlock("unreached"));
}

} // namespace biplanc::codegen
