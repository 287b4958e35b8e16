//===- MachineCallGraph.cpp - The frames and calls of an image ------------===//

#include "Backend/MachineCallGraph.h"
#include "Backend/StackWalk.h"
#include "Transforms/AVR/MachinePasses.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/Object/ELFObjectFile.h"

using namespace llvm;
using namespace llvm::object;

namespace biplanc::backend {

namespace {
class GraphBuilder {
public:
  GraphBuilder(const MachineCode &Code, const Board &Target);
  Error readImage(StringRef Linked);
  Error addLibraryCalls();
  void addModule();

  std::deque<Routine> Routines;

private:
  uint64_t frameOf(const Function &F) const;
  void addCalls(const Function &F, Routine &Caller);
  void addCall(Routine &Caller, Routine *Callee, uint64_t Depth) const;
  void addCallsThrough(StringRef Table, Routine &Caller);
  void walk(Routine &R, uint64_t Address);
  Routine *routineAt(uint64_t Address);
  Routine *routineNamed(StringRef Symbol);

  const MachineCode &Code;
  const Board &Target;
  Flash Image;
  StringMap<Routine *> Generated;
  std::map<uint64_t, Routine *> ByAddress;
  std::map<uint64_t, std::string> NamesByAddress;
  /// What a call through a pointer of each type can reach.
  DenseMap<FunctionType *, SmallVector<Routine *>> Pointed;
};
} // namespace

static unsigned returnAddressBytes(const Board &Target) {
  if (Target.Arch == Architecture::AVR)
    return Target.CPU == "atmega2560" ? 3 : 2;
  return Target.isHost() ? 8 : 0;
}

/// A frame has room for the arguments of its calls, unless they are more than
/// Thumb's offsets reach.
static uint64_t pushedArgumentBytes(const Function &F, Architecture Arch) {
  constexpr uint64_t ThumbReach = 500;
  uint64_t Most = 0;
  for (const Instruction &I : instructions(F)) {
    const auto *Call = dyn_cast<CallBase>(&I);
    if (!Call)
      continue;
    uint64_t Bytes = 0;
    for (auto [Position, Argument] : enumerate(Call->args())) {
      Type *Copied = Call->getParamByValType(Position);
      Type *Passed = Copied ? Copied : Argument->getType();
      // An intrinsic's argument may be metadata.
      if (Passed->isSized())
        Bytes += alignTo(F.getDataLayout().getTypeAllocSize(Passed), 8);
    }
    Most = std::max(Most, Bytes);
  }
  return Most > ThumbReach && Arch != Architecture::AVR ? Most : 0;
}

/// C may ask for more alignment than the stack has, which is made at run time.
static uint64_t realignmentBytes(const Function &F) {
  uint64_t Most = 0;
  for (const Instruction &I : F.front())
    if (const auto *Slot = dyn_cast<AllocaInst>(&I);
        Slot && Slot->getAlign() > 8)
      Most = std::max(Most, Slot->getAlign().value());
  return Most;
}

GraphBuilder::GraphBuilder(const MachineCode &Code, const Board &Target)
    : Code(Code), Target(Target),
      Image{Target.Arch, 0, "", {}, returnAddressBytes(Target)} {
  for (const Function &F : Code.Source) {
    if (F.isDeclaration())
      continue;
    Routine &R = Routines.emplace_back(Routine{F.getName().str(), frameOf(F)});
    R.IsHandler = is_contained(Code.Handlers, &F);
    Generated[R.Symbol] = &R;
    if (isPointedTo(F) && !F.hasFnAttribute(Attribute::Naked))
      Pointed[F.getFunctionType()].push_back(&R);
  }
}

uint64_t GraphBuilder::frameOf(const Function &F) const {
  // r0, r1 and the status register, which LLVM leaves out of a handler's frame.
  constexpr uint64_t HandlerBytes = 3;
  return Code.Frames.lookup(&F) + pushedArgumentBytes(F, Target.Arch) +
         realignmentBytes(F) +
         (avr::isHandler(F) && Target.Arch == Architecture::AVR ? HandlerBytes
                                                                : 0) -
         F.getFnAttributeAsParsedInteger(avr::DroppedSavesAttribute);
}

Error GraphBuilder::readImage(StringRef Linked) {
  auto File = openImage(Linked);
  if (!File)
    return File.takeError();
  for (const SectionRef &Section : (*File)->sections()) {
    if (cantFail(Section.getName()) == ".text") {
      Image.Start = Section.getAddress();
      Image.Bytes = cantFail(Section.getContents());
    }
  }
  // An object may use one of the module's names for something of its own. The
  // module's local symbols come first, and all global ones last.
  StringSet<> Placed;
  for (const SymbolRef &Symbol : (*File)->symbols()) {
    StringRef Name = cantFail(Symbol.getName());
    uint64_t Address = cantFail(Symbol.getAddress());
    bool IsGlobal = cantFail(Symbol.getFlags()) & SymbolRef::SF_Global;
    if (!Placed.contains(Name))
      Image.Symbols[Name] = Address;
    const Function *F = Code.Source.getFunction(Name);
    if (Generated.contains(Name) &&
        (IsGlobal || F->hasLocalLinkage() || F->hasHiddenVisibility()) &&
        Placed.insert(Name).second)
      ByAddress[Address] = Generated.at(Name);
    else if (IsGlobal || ELFSymbolRef(Symbol).getSize() ||
             cantFail(Symbol.getType()) == SymbolRef::ST_Function)
      NamesByAddress.try_emplace(Address, Name);
  }
  return Error::success();
}

void GraphBuilder::addCall(Routine &Caller, Routine *Callee,
                           uint64_t Depth) const {
  if (!Callee)
    return;
  uint64_t &Most = Caller.Callees[Callee];
  Most = std::max(Most, Depth + Image.ReturnAddressBytes);
}

void GraphBuilder::walk(Routine &R, uint64_t Address) {
  WalkedRoutine Found = walkRoutine(Image, Address, [&](uint64_t Target) {
    auto Known = ByAddress.find(Target);
    return Target != Address && Known != ByAddress.end() &&
           Generated.lookup(Known->second->Symbol) == Known->second;
  });
  R.Frame = Found.Frame;
  if (!Found.IsComplete)
    R.Doubt = "jumps through a pointer, or sizes its frame as it runs";
  for (auto [Callee, Depth] : Found.Calls) {
    Routine *Called = routineAt(Callee);
    // This one returns to an address that it works out.
    if (StringRef(Called->Symbol).starts_with("__gnu_thumb1_case"))
      R.Doubt = "jumps through a table";
    addCall(R, Called, Depth);
  }
}

Routine *GraphBuilder::routineAt(uint64_t Address) {
  if (auto Known = ByAddress.find(Address); Known != ByAddress.end())
    return Known->second;
  auto After = NamesByAddress.upper_bound(Address);
  Routine &R = Routines.emplace_back(Routine{
      After == NamesByAddress.begin() ? "?" : std::prev(After)->second});
  ByAddress[Address] = &R;
  walk(R, Address);
  return &R;
}

/// Null for what the host's libraries, or nothing, define.
Routine *GraphBuilder::routineNamed(StringRef Symbol) {
  if (Routine *Own = Generated.lookup(Symbol))
    return Own;
  auto Address = Image.Symbols.find(Symbol);
  if (Address == Image.Symbols.end() || !Address->second)
    return nullptr;
  NamesByAddress[Address->second] = Symbol;
  return routineAt(Address->second);
}

/// Of the constructors or the destructors, which the linker has gathered.
void GraphBuilder::addCallsThrough(StringRef Table, Routine &Caller) {
  bool IsAVR = Target.Arch == Architecture::AVR;
  uint64_t End = Image.Symbols.lookup(("bp_" + Table + "_end").str());
  for (uint64_t At = Image.Symbols.lookup(("bp_" + Table).str()); At < End;
       At += IsAVR ? 2 : 4) {
    const char *Entry = Image.Bytes.data() + (At - Image.Start);
    addCall(Caller,
            routineAt(IsAVR ? 2 * support::endian::read16le(Entry)
                            : support::endian::read32le(Entry) & ~1U),
            Caller.Frame);
  }
}

void GraphBuilder::addCalls(const Function &F, Routine &Caller) {
  for (StringRef Callee : split(
           F.getFnAttribute(avr::AddedCallsAttribute).getValueAsString(), ','))
    if (!Callee.empty())
      addCall(Caller, routineNamed(Callee), Caller.Frame);
  for (const Instruction &I : instructions(F)) {
    if (const auto *Slot = dyn_cast<AllocaInst>(&I);
        Slot && !Slot->isStaticAlloca())
      Caller.Doubt = "sizes its frame as it runs";
    const auto *Call = dyn_cast<CallBase>(&I);
    if (!Call)
      continue;
    const Value *Called =
        Call->getCalledOperand()->stripPointerCastsAndAliases();
    if (const auto *Assembly = dyn_cast<InlineAsm>(Called)) {
      StringRef Text = Assembly->getAsmString();
      Caller.ChecksStack |= Text.contains("hal_checks_stack");
      if (F.hasFnAttribute(Attribute::Naked))
        for (const Value *Operand : Call->args())
          addCall(Caller, Generated.lookup(Operand->getName()), Caller.Frame);
      else if (Text.contains("push"))
        Caller.Doubt = "has assembly that pushes";
    } else if (isa<Function>(Called)) {
      Caller.ChecksStack |= Called->getName() == "hal_stack_exhausted";
      addCall(Caller, routineNamed(Called->getName()), Caller.Frame);
    } else if (is_contained({"hal_run_constructors", "hal_run_destructors"},
                            F.getName())) {
      addCallsThrough(F.getName().rsplit('_').second, Caller);
    } else {
      for (Routine *Callee : Pointed.lookup(Call->getFunctionType()))
        addCall(Caller, Callee, Caller.Frame);
      // The function table is the one source of pointers that is sure.
      if (Call->hasFnAttr("foreign-pointer"))
        Caller.Doubt = "calls through a pointer";
    }
  }
}

void GraphBuilder::addModule() {
  for (const Function &F : Code.Source) {
    Routine *R = Generated.lookup(F.getName());
    if (!R)
      continue;
    // Assembly that pushes in a loop states its own frame.
    auto Stated = Image.Symbols.find(("hal_frame." + F.getName()).str());
    if (Stated != Image.Symbols.end())
      R->Frame = Stated->second;
    if (!F.hasFnAttribute(Attribute::Naked) || Stated != Image.Symbols.end())
      addCalls(F, *R);
    else if (Image.Symbols.contains(R->Symbol) &&
             !F.getName().starts_with("hal_"))
      walk(*R, Image.Symbols.at(R->Symbol));
  }
  // Handlers that a `.o` or `.a` file brings.
  for (StringRef Symbol : Image.Symbols.keys())
    if (Routine *Handler =
            isHandlerName(Symbol) ? routineNamed(Symbol) : nullptr)
      Handler->IsHandler = true;
}

/// The code generator calls for arithmetic and copying that the IR shows as
/// instructions, and C may define those routines itself. Each function has a
/// section, and so relocations, of its own.
Error GraphBuilder::addLibraryCalls() {
  auto File = openImage(Code.Object);
  if (!File)
    return File.takeError();
  std::map<SectionRef, SmallVector<Routine *, 1>> Owners;
  for (const SymbolRef &Symbol : (*File)->symbols())
    if (Routine *R = Generated.lookup(cantFail(Symbol.getName())))
      Owners[*cantFail(Symbol.getSection())].push_back(R);
  for (const SectionRef &Section : (*File)->sections()) {
    for (const RelocationRef &Use : Section.relocations()) {
      bool IsCall =
          Target.Arch == Architecture::AVR
              ? is_contained({ELF::R_AVR_CALL, ELF::R_AVR_13_PCREL},
                             Use.getType())
              : is_contained({ELF::R_ARM_THM_CALL, ELF::R_ARM_THM_JUMP24,
                              ELF::R_ARM_THM_JUMP19},
                             Use.getType());
      if (!IsCall || Use.getSymbol() == (*File)->symbol_end() ||
          !(cantFail(Use.getSymbol()->getFlags()) & SymbolRef::SF_Global))
        continue;
      for (Routine *Caller : Owners[*cantFail(Section.getRelocatedSection())])
        addCall(*Caller, routineNamed(cantFail(Use.getSymbol()->getName())),
                Caller->Frame);
    }
  }
  return Error::success();
}

Expected<std::deque<Routine>>
findRoutines(const MachineCode &Code, StringRef Linked, const Board &Target) {
  GraphBuilder Graph(Code, Target);
  if (!Linked.empty())
    if (Error Failure = Graph.readImage(Linked))
      return Failure;
  Graph.addModule();
  if (!Linked.empty())
    if (Error Failure = Graph.addLibraryCalls())
      return Failure;
  return std::move(Graph.Routines);
}

} // namespace biplanc::backend
