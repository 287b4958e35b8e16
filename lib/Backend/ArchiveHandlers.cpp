//===- ArchiveHandlers.cpp - The interrupt handlers of `.a` files ---------===//
//
// The vector table is written before the linker chooses its members of the
// archives, so that choice is foreseen here. Nothing calls a handler, so a
// member that has no other function is taken for the handler's sake.
//
//===----------------------------------------------------------------------===//

#include "Backend/Stages.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/WithColor.h"

using namespace llvm;

namespace biplanc::backend {

/// A handler's static variable has its name, then a dot and its own.
bool isHandlerName(StringRef Symbol) {
  return Symbol.starts_with("__vector_") && !Symbol.contains('.');
}

static SmallVector<StringRef> handlersAmong(const StringSet<> &Symbols) {
  SmallVector<StringRef> Handlers;
  copy_if(Symbols.keys(), std::back_inserter(Handlers), isHandlerName);
  return Handlers;
}

namespace {
class MemberChooser {
public:
  MemberChooser(const Module &M, const ForeignSymbols &Foreign)
      : M(M), Foreign(Foreign) {}

  void need(StringRef Symbol);

  /// By the members that have been taken.
  StringSet<> Defined;

private:
  const Module &M;
  const ForeignSymbols &Foreign;
};
} // namespace

void MemberChooser::need(StringRef Symbol) {
  const GlobalValue *Own = M.getNamedValue(Symbol);
  if (Defined.contains(Symbol) || Foreign.Defined.contains(Symbol) ||
      (Own && !Own->isDeclaration() && !Own->hasLocalLinkage()))
    return;
  auto Member = find_if(Foreign.Members, [&](const ArchiveMember &Candidate) {
    return Candidate.Defined.contains(Symbol);
  });
  if (Member == Foreign.Members.end())
    return;
  Defined.insert_range(Member->Defined.keys());
  for (StringRef Next : Member->Needed.keys())
    need(Next);
}

StringSet<> findArchiveHandlers(const Module &M, const ForeignSymbols &Foreign,
                                function_ref<bool(StringRef)> IsFree) {
  MemberChooser Chooser(M, Foreign);
  for (const GlobalValue &V : M.global_values())
    if (V.isDeclaration() && !V.use_empty() && !V.hasExternalWeakLinkage())
      Chooser.need(V.getName());
  for (StringRef Symbol : Foreign.Needed.keys())
    Chooser.need(Symbol);

  auto IsLeftOut = [&](StringRef Handler) {
    return IsFree(Handler) && !Chooser.Defined.contains(Handler);
  };
  for (const ArchiveMember &Member : Foreign.Members)
    if (!Member.HasOtherFunctions &&
        all_of(handlersAmong(Member.Defined), IsLeftOut))
      for (StringRef Handler : handlersAmong(Member.Defined))
        Chooser.need(Handler);

  for (const ArchiveMember &Member : Foreign.Members)
    for (StringRef Handler : handlersAmong(Member.Defined))
      if (IsLeftOut(Handler))
        WithColor::note(errs(), "biplanc")
            << "the handler " << Handler << " is left out, as nothing uses "
            << Member.Name << "; to keep it, name that .o file itself\n";
  return {from_range, handlersAmong(Chooser.Defined)};
}

} // namespace biplanc::backend
