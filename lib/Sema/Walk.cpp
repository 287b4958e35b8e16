//===- Walk.cpp - Visiting the checked tree -------------------------------===//

#include "Sema/Walk.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace llvm;

namespace biplanc::sema {

using Children = SmallVector<const Expr *, 4>;

static Children childrenOf(const Expr &E) {
  return TypeSwitch<const Expr *, Children>(&E)
      .Case<NumberEntry, Element, StringEntry, ProgramArgument>(
          [](const auto *Entry) { return Children{Entry->Index}; })
      .Case<Binary, TextEqual>(
          [](const auto *Pair) { return Children{Pair->Left, Pair->Right}; })
      .Case([](const StringByte *Byte) {
        return Children{Byte->String, Byte->Index};
      })
      .Case([](const Step *S) { return Children{S->Place}; })
      .Case([](const Unary *U) { return Children{U->Operand}; })
      .Case([](const IndexOf *Index) { return Children{Index->Entry}; })
      .Case([](const Snapshot *Held) { return Children{Held->String}; })
      .Case([](const Join *Joined) { return Children(Joined->Pieces); })
      .Case([](const System *S) { return Children(S->Operands); })
      .Case([](const Call *C) {
        return Children(
            map_range(C->Arguments, [](const Argument &A) { return A.Value; }));
      })
      .Case([](const ValueCall *C) {
        Children All = {C->Callee};
        append_range(All, C->Arguments);
        return All;
      })
      .Default(Children());
}

void forEachExpr(const Expr *E, function_ref<void(const Expr &)> Visit) {
  if (!E)
    return;
  Visit(*E);
  for (const Expr *Child : childrenOf(*E))
    forEachExpr(Child, Visit);
}

void forEachExpr(const Stmt &S, function_ref<void(const Expr &)> Visit) {
  Children Own =
      TypeSwitch<const Stmt *, Children>(&S)
          .Case<Evaluate, Return>(
              [](const auto *S) { return Children{S->Value}; })
          .Case([](const If *S) {
            return Children(map_range(S->Arms, std::mem_fn(&Arm::Condition)));
          })
          .Case([](const While *S) { return Children{S->Condition}; })
          .Case([](const Assign *S) { return Children{S->Target, S->Value}; })
          .Case([](const For *S) {
            return Children{S->Start, S->Limit, S->Step};
          })
          .Case([](const Jump *S) { return Children{S->Target}; })
          .Default(Children());
  for (const Expr *E : Own)
    forEachExpr(E, Visit);
}

SmallVector<Block, 2> blocksOf(const Stmt &S) {
  using Blocks = SmallVector<Block, 2>;
  return TypeSwitch<const Stmt *, Blocks>(&S)
      .Case([](const If *S) {
        Blocks All(map_range(S->Arms, std::mem_fn(&Arm::Body)));
        All.push_back(S->Else);
        return All;
      })
      .Case<While, For, Atomic>([](const auto *S) { return Blocks{S->Body}; })
      .Default(Blocks());
}

void forEachStmt(Block Statements, function_ref<void(const Stmt &, bool)> Visit,
                 bool InAtomic) {
  for (const Stmt *S : Statements) {
    Visit(*S, InAtomic);
    for (Block Inside : blocksOf(*S))
      forEachStmt(Inside, Visit, InAtomic || isa<Atomic>(S));
  }
}

ExprList piecesOf(const Expr *const &String) {
  const auto *Joined = dyn_cast<Join>(String);
  return Joined ? Joined->Pieces : ExprList(String);
}

Variable *variableBehind(const Expr *Place) {
  if (const auto *Byte = dyn_cast<StringByte>(Place))
    Place = Byte->String;
  if (const auto *Stored = dyn_cast<Element>(Place))
    return Stored->Array;
  const auto *Ref = dyn_cast<VariableRef>(Place);
  return Ref ? Ref->Var : nullptr;
}

} // namespace biplanc::sema
