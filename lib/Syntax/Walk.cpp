//===- Walk.cpp - Visiting every node of a tree ---------------------------===//

#include "Syntax/Walk.h"

using namespace llvm;

namespace biplanc::ast {

void Walker::walk(Block Statements) {
  for (const Stmt *S : Statements) {
    visit(*S);
    walkChildren(*S);
  }
}

void Walker::walkChildren(const Stmt &S) {
  if (const auto *Statement = dyn_cast<Evaluate>(&S)) {
    walk(Statement->Value);
  } else if (const auto *Assignment = dyn_cast<Assign>(&S)) {
    walk(Assignment->Target);
    walk(Assignment->Value);
  } else if (const auto *Choice = dyn_cast<If>(&S)) {
    for (const Arm &A : Choice->Arms) {
      walk(A.Condition);
      walk(A.Body);
    }
    walk(Choice->Else);
  } else if (const auto *Loop = dyn_cast<While>(&S)) {
    walk(Loop->Condition);
    walk(Loop->Body);
  } else if (const auto *Counting = dyn_cast<For>(&S)) {
    walk(Counting->Start);
    walk(Counting->Limit);
    walk(Counting->Step);
    walkBody(*Counting);
  } else if (const auto *Held = dyn_cast<Atomic>(&S)) {
    walk(Held->Body);
  } else if (const auto *Exit = dyn_cast<Return>(&S)) {
    walk(Exit->Value);
  } else if (const auto *Mark = dyn_cast<Label>(&S)) {
    walk(Mark->Holder);
  } else if (const auto *Leap = dyn_cast<Jump>(&S)) {
    walk(Leap->Target);
  }
}

void Walker::walk(const Expr *E) {
  if (!E)
    return;
  visit(*E);
  if (const auto *Entry = dyn_cast<TableEntry>(E)) {
    walk(Entry->Index);
  } else if (const auto *Element = dyn_cast<Subscript>(E)) {
    walk(Element->Base);
    walk(Element->Index);
  } else if (const auto *C = dyn_cast<Call>(E)) {
    walk(C->Callee);
    for (const Argument &A : C->Arguments)
      walk(A.Value);
  } else if (const auto *Group = dyn_cast<Paren>(E)) {
    walk(Group->Inner);
  } else if (const auto *U = dyn_cast<Unary>(E)) {
    walk(U->Operand);
  } else if (const auto *B = dyn_cast<Binary>(E)) {
    walk(B->Left);
    walk(B->Right);
  } else if (const auto *Steps = dyn_cast<Step>(E)) {
    walk(Steps->Place);
  } else if (const auto *S = dyn_cast<System>(E)) {
    for (const Expr *Operand : S->Operands)
      walk(Operand);
  }
}

} // namespace biplanc::ast
