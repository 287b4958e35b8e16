//===- WholeProgram.cpp - What only all the bodies together show ----------===//

#include "Basic/Limits.h"
#include "Sema/Checker.h"
#include "llvm/ADT/SCCIterator.h"

using namespace llvm;

template <> struct llvm::GraphTraits<biplanc::sema::Function *> {
  using NodeRef = biplanc::sema::Function *;
  using ChildIteratorType = SetVector<NodeRef>::iterator;
  // NOLINTBEGIN(readability-identifier-naming): GraphTraits sets the names.
  static NodeRef getEntryNode(NodeRef F) { return F; }
  static ChildIteratorType child_begin(NodeRef F) { return F->Callees.begin(); }
  static ChildIteratorType child_end(NodeRef F) { return F->Callees.end(); }
  // NOLINTEND(readability-identifier-naming)
};

namespace biplanc::sema {

void Needs::add(const Needs &Other) {
  Globals.set_union(Other.Globals);
  WrittenGlobals.set_union(Other.WrittenGlobals);
  FunctionValues.set_union(Other.FunctionValues);
  Handlers.set_union(Other.Handlers);
  IndexedLiterals.set_union(Other.IndexedLiterals);
  ValueCallSizes.set_union(Other.ValueCallSizes);
  LentGlobals.set_union(Other.LentGlobals);
  Forms |= Other.Forms;
  HasAtomic |= Other.HasAtomic;
  NumberTable |= Other.NumberTable;
  WritesNumberTable |= Other.WritesNumberTable;
  StringTable |= Other.StringTable;
  IndexedArguments |= Other.IndexedArguments;
  LentStrings |= Other.LentStrings;
  StringBytes |= Other.StringBytes;
}

static void addInitialValues(const Variable &Global, Needs &Into) {
  for (const Expr *Value : Global.Initial) {
    if (const auto *Named = dyn_cast<FunctionValue>(Value))
      Into.FunctionValues.insert(Named->Named);
    if (const auto *Index = dyn_cast<IndexOf>(Value))
      Into.IndexedLiterals.insert(cast<Literal>(Index->Entry)->Text);
  }
}

void Checker::findReachable() {
  SetVector<Function *> Reached;
  for (Definition &D : Definitions)
    if (&D.Checked == Result.Main || D.Checked.Link == Linkage::Export)
      Reached.insert(&D.Checked);

  Needs &All = Result.Needed;
  size_t GlobalsSeen = 0;
  size_t ValuesSeen = 0;
  for (size_t Next = 0; Next < Reached.size(); ++Next) {
    All.add(Reached[Next]->Needed);
    Reached.set_union(Reached[Next]->Callees);
    Reached.set_union(Reached[Next]->Needed.Handlers);
    while (GlobalsSeen < All.Globals.size())
      addInitialValues(*All.Globals[GlobalsSeen++], All);
    while (ValuesSeen < All.FunctionValues.size())
      Reached.insert(All.FunctionValues[ValuesSeen++]);
  }

  // A caller is reached before its callees, unless they are values.
  for (const Function *F : Reached)
    for (const Call *Made : CallsOfLibrary.lookup(F))
      if (!Made->Callee->Blamed)
        Made->Callee->Blamed = F->IsLibrary ? F->Blamed : Made;

  for (Definition &D : Definitions) {
    if (!Reached.contains(&D.Checked))
      continue;
    for (const auto &Report : D.IfReachable)
      Report(D.Checked.Blamed);
    if (&D.Checked != Result.Main)
      Result.Functions.push_back(&D.Checked);
  }
  checkTotals();
}

void Checker::checkTotals() {
  unsigned Entries = 0;
  for (Function *F : Result.Functions)
    if ((!(F->IsPrivate || F->IsLibrary) ||
         Result.Needed.FunctionValues.contains(F)) &&
        Entries++ == Opts.MaxFunctions)
      Diags.report(F->Loc, Diag::TableFull, "functions", Opts.MaxFunctions,
                   "--max-functions");
  if (Target.isHost())
    return;
  // Sizes that the chip cannot even address are kept from the back end.
  uint64_t Most = std::max(Target.FlashSize, Target.RAMSize);
  for (const Variable *V : Result.Needed.Globals) {
    uint64_t Bytes = V->Count * (V->OfBytes ? 1 : Opts.IntBits / 8);
    // Each byte of the host's `mem` has an offset, though the whole has no
    // size.
    bool IsOnlyIndexed = V == Memory && V->Count <= UINT16_MAX + 1 &&
                         !Result.Needed.has(Form::Restart);
    if (Bytes > Most)
      Diags.report(V->Loc, Diag::ArrayTooLarge, V->Name, Bytes, Target.Name,
                   Target.FlashSize, Target.RAMSize);
    else if (Target.Arch == Architecture::AVR &&
             Bytes > limits::ArrayBytesOnAVR && !IsOnlyIndexed)
      Diags.report(V->Loc, Diag::ArrayOutOfReach, V->Name, Bytes, Target.Name,
                   limits::ArrayBytesOnAVR);
  }
}

void Checker::analyseCallGraph() {
  Function Root;
  Root.Callees.insert(Result.Main);
  Root.Callees.set_union(Result.Functions);

  SetVector<Function *> Exported;
  for (Function *F : Result.Functions)
    if (F->Link == Linkage::Export)
      Exported.insert(F);
  // C sees all of a buffer. While it calls back, it can also keep the address
  // for any other C to write through.
  bool CHasBuffers = any_of(Result.Functions, [](const Function *F) {
    return F->Link == Linkage::Extern && F->takesStringByReference();
  });
  Result.Needed.StringBytes |= CHasBuffers;

  for (Function *F : Root.Callees) {
    if (!F->Needed.ValueCallSizes.empty())
      F->Callees.set_union(Result.Needed.FunctionValues);
    if (F->Link == Linkage::Extern) {
      F->Callees.set_union(Exported);
      F->ReachesC = true;
      F->WritesStrings = CHasBuffers && !Exported.empty();
    }
  }

  // Callees come first, so one visit to each group is enough.
  for (auto Group = scc_begin(&Root); !Group.isAtEnd(); ++Group) {
    for (bool Function::*Fact :
         {&Function::WritesStrings, &Function::ReachesC}) {
      bool Holds = any_of(*Group, [&](const Function *F) {
        return F->*Fact || any_of(F->Callees, std::mem_fn(Fact));
      });
      for (Function *F : *Group)
        F->*Fact = Holds;
    }
    for (Function *F : *Group)
      F->IsRecursive = Group.hasCycle();
  }
}

} // namespace biplanc::sema
