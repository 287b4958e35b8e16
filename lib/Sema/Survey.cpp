//===- Survey.cpp - What a body does, before it is checked ----------------===//

#include "Sema/Survey.h"
#include "Syntax/Walk.h"

using namespace llvm;

namespace biplanc::sema {
namespace {

class Surveyor final : public ast::Walker {
public:
  explicit Surveyor(const ast::Function &F) {
    for (const ast::Parameter &P :
         concat<const ast::Parameter>(F.Parameters, F.Locals))
      ++Bound[P.Name];
  }

  Survey Result;

private:
  void visit(const ast::Stmt &S) override {
    if (const auto *Return = dyn_cast<ast::Return>(&S); Return && Return->Value)
      Result.ReturnedValues.push_back(Return->Value);
    if (const auto *Assign = dyn_cast<ast::Assign>(&S); Assign && !Assign->Op)
      if (const auto *Name = dyn_cast<ast::Name>(Assign->Target))
        Result.AssignedNames.push_back(Name);
  }

  void visit(const ast::Expr &E) override {
    Result.UsesPassedArguments |= isa<ast::PassedArguments>(E);
    if (const auto *V = dyn_cast<ast::Variable>(&E);
        V && !Bound.lookup(V->Name))
      Result.FreeVariables.push_back(V);
  }

  void walkBody(const ast::For &Loop) override {
    ++Bound[Loop.Counter->Name];
    walk(Loop.Body);
    --Bound[Loop.Counter->Name];
  }

  /// How many declarations of each name are in scope.
  DenseMap<StringRef, unsigned> Bound;
};

} // namespace

Survey surveyFunction(const ast::Function &F) {
  Surveyor S(F);
  S.walk(F.Body);
  return std::move(S.Result);
}

} // namespace biplanc::sema
