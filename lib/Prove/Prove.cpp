//===- Prove.cpp - Taking a program through the steps of a proof ----------===//

#include "Backend/Stages.h"
#include "Prove/Steps.h"
#include "llvm/IR/Module.h"
#include "llvm/Target/TargetMachine.h"

using namespace llvm;

namespace biplanc::prove {

/// The instances that the user sees as one check agree in all of this: what is
/// checked at one place, or one kind of error in one call of the library. It
/// sorts them in the order of the source.
static auto identify(const Instance &I, SourceLoc Blamed,
                     const SourceManager &Sources) {
  SourceLoc Written = Sources.outermost(Blamed), Subject;
  if (!I.Of.BlamesCaller && !I.Of.Watched.empty() && I.Of.Watched.front())
    Subject = Sources.outermost(I.Of.Watched.front()->Loc);
  return std::tuple(Sources.fileOf(Written), Written.Spelling,
                    Blamed.ExpansionID, Blamed.Spelling, faultOf(I.Of.Wanted),
                    Subject.Spelling);
}

static Verdict judge(ArrayRef<Instance> Instances, const backend::Job &J) {
  using Identity = decltype(identify(Instances[0], {}, J.Sources));
  std::map<Identity, std::optional<Unproved>> Checks;
  for (const Instance &I : Instances)
    for (SourceLoc Blamed : I.Blamed)
      if (auto &Open = Checks[identify(I, Blamed, J.Sources)];
          !I.IsProved && !Open)
        Open = explain(I, Blamed, J);

  Verdict Found = {Checks.size(), {}};
  for (std::optional<Unproved> &Open : make_second_range(Checks))
    if (Open)
      Found.Remaining.push_back(std::move(*Open));
  return Found;
}

/// What is proved holds at every level, and whatever the program's C does.
static backend::Job jobForProof(const backend::Job &J, Options &Opts,
                                codegen::CheckLog &Log) {
  Opts.Level = OptLevel::Default;
  Opts.Checked = true;
  Opts.DebugInfo = false;
  return {.Program = J.Program,
          .Sources = J.Sources,
          .Target = J.Target,
          .Opts = Opts,
          .Diags = J.Diags,
          .CFiles = {},
          .Objects = {},
          .ScratchFolder = J.ScratchFolder,
          .Wanted = backend::Format::IR,
          .Log = &Log};
}

Expected<Verdict> prove(const backend::Job &J) {
  LLVMContext Context;
  Context.setDiscardValueNames(true);
  backend::LLVMReports Reports(Context);
  auto Runtime = backend::loadRuntime(J, Context);
  if (!Runtime)
    return Runtime.takeError();
  auto Machine = backend::createTargetMachine(J.Target, **Runtime);
  if (!Machine)
    return Machine.takeError();

  Options Opts = J.Opts;
  codegen::CheckLog Log;
  auto Whole = backend::buildWholeModule(jobForProof(J, Opts, Log),
                                         std::move(*Runtime), {}, **Machine);
  if (!Whole)
    return joinErrors(Whole.takeError(), Reports.takeError());

  std::vector<Instance> Instances = separateInstances(**Whole, Log);
  bool RuntimeCanFail =
      attempt(**Whole, **Machine, J.Program, Effort::AsInBuilds, Instances);
  if (!all_of(Instances, std::mem_fn(&Instance::IsProved)))
    RuntimeCanFail &=
        attempt(**Whole, **Machine, J.Program, Effort::Thorough, Instances);
  proveStack(Instances, J);

  Verdict Found = judge(Instances, J);
  if (RuntimeCanFail) {
    ++Found.Checks;
    Found.Remaining.push_back({{J.Sources.text(0).data()},
                               std::nullopt,
                               "the runtime has a way to one that no check of "
                               "the program accounts for",
                               "please report this, with the program"});
  }
  return Found;
}

} // namespace biplanc::prove
