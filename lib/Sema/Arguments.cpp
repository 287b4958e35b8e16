//===- Arguments.cpp - The constants that reach some operands -------------===//

#include "Sema/Arguments.h"
#include "Sema/Analyses.h"
#include "llvm/ADT/SmallVectorExtras.h"

using namespace llvm;

namespace biplanc::sema {

/// Constants, parameters of one function, and null for anything else.
using Sources = SmallVector<const Expr *, 3>;

/// The parameters that hold what some call by name has passed, and no more.
static DenseMap<const Variable *, const Function *>
findPlainParameters(const Program &Checked) {
  DenseMap<const Variable *, const Function *> Owners;
  for (Function *F : Checked.Functions) {
    if (F->Link != Linkage::Internal || F->Binding ||
        Checked.Needed.FunctionValues.contains(F) ||
        Checked.Needed.Handlers.contains(F))
      continue;
    for (const Variable *V : F->Parameters)
      if (!V->IsWritten && !V->StandsInFor && !V->isReference() &&
          !V->isIndexed())
        Owners[V] = F;
  }
  return Owners;
}

static const Variable *variableOf(const Expr *E) {
  const auto *Named = dyn_cast_if_present<VariableRef>(E);
  return Named ? Named->Var : nullptr;
}

static Sources substitute(Sources Own, const Call &Made) {
  for (const Expr *&Source : Own)
    if (const Variable *Parameter = variableOf(Source))
      Source = find_if(Made.Arguments, [&](const Argument &A) {
                 return A.Parameter == Parameter;
               })->Value;
  return Own;
}

/// What is no constant in a way may be anything.
static std::vector<Sources> findWays(ExprList Operands,
                                     const Program &Checked) {
  // Calls can multiply the ways, and then none is followed.
  constexpr size_t MostWays = 256;
  auto Owners = findPlainParameters(Checked);
  SetVector<Sources, std::vector<Sources>, std::set<Sources>> Ways;
  auto Add = [&](Sources New) {
    for (const Expr *&Source : New)
      if (!isa_and_present<Constant>(Source) &&
          !Owners.contains(variableOf(Source)))
        Source = nullptr;
    Ways.insert(New);
  };

  std::vector<Sources> Found;
  Add(Sources(Operands));
  for (size_t Next = 0; Next < Ways.size(); ++Next) {
    if (Ways.size() > MostWays)
      return {Sources(Operands)};
    Sources Own = Ways[Next];
    const auto *Parameter = find_if(Own, variableOf);
    if (Parameter == Own.end())
      Found.push_back(Own);
    else
      forEach<Call>(Checked, [&](const Call &Made) {
        if (Made.Callee == Owners[variableOf(*Parameter)])
          Add(substitute(Own, Made));
      });
  }
  return Found;
}

std::set<OperandValues> findValuesOf(ExprList Operands,
                                     const Program &Checked) {
  std::set<OperandValues> Found;
  for (const Sources &Way : findWays(Operands, Checked))
    Found.insert(map_to_vector<3>(Way, [](const Expr *E) {
      const auto *Known = dyn_cast_if_present<Constant>(E);
      return Known ? std::optional(Known->Value) : std::nullopt;
    }));
  return Found;
}

std::optional<SmallVector<const Constant *>>
findConstantsOf(const Expr *Operand, const Program &Checked) {
  SmallVector<const Constant *> Found;
  for (const Sources &Way : findWays(const_cast<Expr *>(Operand), Checked))
    if (!Found.emplace_back(dyn_cast_if_present<Constant>(Way.front())))
      return std::nullopt;
  return Found;
}

SmallVector<const Constant *> findNamedPins(const Expr *Pin,
                                            const Program &Checked) {
  if (const auto *Known = dyn_cast<Constant>(Pin))
    return {Known};
  const Variable *Named = variableOf(Pin);
  if (!Named || none_of(Checked.Functions, [&](const Function *F) {
        return F->IsLibrary && is_contained(F->Parameters, Named);
      }))
    return {};
  return findConstantsOf(Pin, Checked)
      .value_or(SmallVector<const Constant *>());
}

} // namespace biplanc::sema
