//===- ArrayFlow.cpp - Following arrays through parameters ----------------===//

#include "Sema/Analyses.h"
#include "Sema/Checker.h"

using namespace llvm;

namespace biplanc::sema {

void Checker::propagateArrayWrites() {
  SetVector<Variable *> Written;
  VariableEdges ToArguments;
  for (const PassedArray &Passed : PassedArrays) {
    if (Passed.Parameter->IsWritten)
      Written.insert(Passed.Parameter);
    // Only C makes an `in` parameter count as written, and that is no misuse.
    if (Passed.Array->Passing != Mode::In ||
        Passed.Parameter->Passing == Mode::In)
      ToArguments[Passed.Parameter].push_back(Passed.Array);
  }
  spreadAlong(ToArguments, Written);
  for (Variable *Array : Written)
    Array->IsWritten = true;

  for (const PassedArray &Passed : PassedArrays)
    if (Passed.Parameter->IsWritten && Passed.Parameter->Passing != Mode::In) {
      Current = Passed.In;
      markWritten(*Passed.Array, Passed.Loc);
    }
}

/// BIPLAN passes an array's kind along with it, but C's pointer has one type.
void Checker::decideArrayKindsForC() {
  DenseSet<const Function *> Reached(from_range, Result.Functions);
  Reached.insert(Result.Main);
  erase_if(PassedArrays, [&](const PassedArray &Passed) {
    return !Reached.contains(&Passed.In->Checked);
  });

  SetVector<Variable *> Bytes;
  SetVector<Variable *> Numbers;
  VariableEdges ToParameters;
  for (const PassedArray &Passed : PassedArrays) {
    Variable *Array = Passed.Array;
    ToParameters[Array].push_back(Passed.Parameter);
    // What C gives to an export is numbers, like `_args`.
    if (Array->isGlobal() || Array == Passed.In->Checked.PassedArguments ||
        Passed.In->Checked.Link == Linkage::Export)
      (Array->OfBytes ? Bytes : Numbers).insert(Array);
  }
  spreadAlong(ToParameters, Bytes);
  spreadAlong(ToParameters, Numbers);

  DenseSet<const Variable *> Reported;
  for (const PassedArray &Passed : PassedArrays) {
    Variable *Parameter = Passed.Parameter;
    if (Passed.Callee->Link != Linkage::Extern || !Bytes.contains(Passed.Array))
      continue;
    Parameter->OfBytes = true;
    if (Numbers.contains(Parameter) && Reported.insert(Parameter).second) {
      Diags.report(Passed.Loc, Diag::MixedArraysForC, Parameter->Name);
      Diags.report(Parameter->Loc, Diag::DeclaredHere, Parameter->Name);
    }
  }
}

} // namespace biplanc::sema
