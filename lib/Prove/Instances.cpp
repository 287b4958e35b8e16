//===- Instances.cpp - Telling the checks of a module apart ---------------===//
//
// An error in the library names the program's line. So each call that the
// program makes gets its own copy of all that it reaches in the library, and is
// judged by its own arguments.
//
//===----------------------------------------------------------------------===//

#include "Prove/Steps.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/Cloning.h"

using namespace llvm;

namespace biplanc::prove {

using codegen::CheckLog;

std::string failureSymbol(size_t Instance) {
  return formatv("check.{0}.fails", Instance);
}

std::string watchSymbol(size_t Instance, size_t Position) {
  return formatv("check.{0}.sees.{1}", Instance, Position);
}

Function *declareOpaque(Module &M, StringRef Symbol, FunctionType *Type) {
  auto *F = cast<Function>(M.getOrInsertFunction(Symbol, Type).getCallee());
  F->setOnlyAccessesInaccessibleMemory();
  F->setDoesNotThrow();
  F->addFnAttr(Attribute::NoCallback);
  F->addFnAttr(Attribute::NoMerge);
  return F;
}

static std::optional<unsigned> constantOperand(const CallInst &Call,
                                               unsigned Position) {
  if (const auto *Known = dyn_cast<ConstantInt>(Call.getArgOperand(Position)))
    return Known->getZExtValue();
  return std::nullopt;
}

static std::optional<unsigned> sitePassedBy(const CallInst &Call) {
  unsigned Last = Call.arg_size() - 1;
  const Function *Callee = Call.getCalledFunction();
  AttributeList Marks = Callee ? Callee->getAttributes() : Call.getAttributes();
  if (Call.arg_empty() || !Marks.hasParamAttr(Last, site::Attribute))
    return std::nullopt;
  return constantOperand(Call, Last);
}

namespace {
class Separator {
public:
  Separator(Module &M, const CheckLog &Log) : M(M), Log(Log) {}
  std::vector<Instance> run();

private:
  void visit(Function &F);
  Function *copyFor(Function &Callee, unsigned Site);
  size_t instanceOf(const CallInst &Marker);
  void replace(CallInst &Marker);

  Module &M;
  const CheckLog &Log;
  SetVector<Function *> Reached;
  DenseMap<std::pair<Function *, unsigned>, Function *> Copies;
  DenseMap<unsigned, StringRef> CalledAt;
  /// Any of these may be to blame in a function that is called as a value.
  SmallVector<SourceLoc, 1> ValueCalls;
  std::vector<CallInst *> Markers;
  std::map<std::pair<unsigned, std::optional<unsigned>>, size_t> Numbers;
  std::vector<Instance> Instances;
};
} // namespace

Function *Separator::copyFor(Function &Callee, unsigned Site) {
  Function *&Copy = Copies[{&Callee, Site}];
  if (!Copy) {
    ValueToValueMapTy Unused;
    Copy = CloneFunction(&Callee, Unused);
    Argument *Caller = std::prev(Copy->arg_end());
    Caller->replaceAllUsesWith(ConstantInt::get(Caller->getType(), Site));
  }
  return Copy;
}

void Separator::visit(Function &F) {
  for (Instruction &I : instructions(F)) {
    auto *Call = dyn_cast<CallInst>(&I);
    if (!Call)
      continue;
    Function *Callee = Call->getCalledFunction();
    std::optional<unsigned> Site = sitePassedBy(*Call);
    if (Site && Callee) {
      CalledAt.try_emplace(*Site, Callee->getName());
      Callee = copyFor(*Callee, *Site);
      Call->setCalledFunction(Callee);
    } else if (Site) {
      ValueCalls.push_back(Log.Sites[*Site]);
    }
    if (!Callee)
      continue;
    Reached.insert(Callee);
    if (is_contained({CheckLog::Fails, CheckLog::Sees}, Callee->getName()))
      Markers.push_back(Call);
  }
}

size_t Separator::instanceOf(const CallInst &Marker) {
  unsigned ID = cast<ConstantInt>(Marker.getArgOperand(0))->getZExtValue();
  std::optional<unsigned> Site = constantOperand(Marker, 1);
  auto [It, IsNew] = Numbers.try_emplace({ID, Site}, Instances.size());
  if (!IsNew)
    return It->second;
  const codegen::Check &Of = Log.Checks[ID];
  if (Site)
    Instances.push_back({Of, {Log.Sites[*Site]}, CalledAt.lookup(*Site)});
  else
    Instances.push_back(
        {Of, ValueCalls.empty() ? decltype(ValueCalls){Of.Loc} : ValueCalls,
         ""});
  return It->second;
}

void Separator::replace(CallInst &Marker) {
  size_t Number = instanceOf(Marker);
  bool Fails = Marker.getCalledFunction()->getName() == CheckLog::Fails;
  SmallVector<Value *, 1> Seen;
  SmallVector<Type *, 1> Types;
  if (!Fails)
    Types.push_back(Seen.emplace_back(Marker.getArgOperand(3))->getType());
  std::string Symbol =
      Fails ? failureSymbol(Number)
            : watchSymbol(Number, constantOperand(Marker, 2).value_or(0));

  IRBuilder<> B(&Marker);
  Function *Own =
      declareOpaque(M, Symbol, FunctionType::get(B.getVoidTy(), Types, false));
  Own->addFnAttr(Fails ? Attribute::NoReturn : Attribute::WillReturn);
  if (Fails)
    Own->addFnAttr(Attribute::Cold);
  B.CreateCall(Own, Seen);
  Marker.eraseFromParent();
}

static bool takesSite(const Function &F) {
  return !F.arg_empty() &&
         F.getAttributes().hasParamAttr(F.arg_size() - 1, site::Attribute);
}

std::vector<Instance> Separator::run() {
  for (Function &F : M)
    if (!takesSite(F) || F.hasAddressTaken())
      Reached.insert(&F);
  for (size_t Next = 0; Next < Reached.size(); ++Next)
    visit(*Reached[Next]);
  for (CallInst *Marker : Markers)
    replace(*Marker);
  return std::move(Instances);
}

std::vector<Instance> separateInstances(Module &M, const CheckLog &Log) {
  return Separator(M, Log).run();
}

} // namespace biplanc::prove
