//===- Vectors.cpp - The table of interrupt vectors -----------------------===//
//
// The table is built last, from the handlers that are left, so it is no longer
// than the program needs and keeps no handler alive by itself.
//
//===----------------------------------------------------------------------===//

#include "Backend/Stages.h"
#include "llvm/IR/Module.h"
#include "llvm/MC/MCSubtargetInfo.h"
#include "llvm/Target/TargetMachine.h"
#include "llvm/Transforms/Utils/ModuleUtils.h"

using namespace llvm;

namespace biplanc::backend {

static constexpr StringRef Unexpected = "hal_unexpected_interrupt";
/// avr-libc's BADISR_vect, which takes every slot that has no handler.
static constexpr StringRef CatchAll = "__vector_default";
/// A Cortex-M can always take the exceptions up to its hard fault.
static constexpr unsigned HardFaultSlot = 3;

/// This is also the name that avr-libc's ISR() gives a handler.
static std::string handlerName(unsigned Slot) {
  return "__vector_" + std::to_string(Slot);
}

static std::string runtimeHandlerName(unsigned Slot) {
  return "handler." + std::to_string(Slot);
}

void setHandlersAside(Module &Runtime, const Board &Target) {
  for (unsigned Slot : seq(Target.VectorSlots))
    if (Function *Handler = Runtime.getFunction(handlerName(Slot)))
      Handler->setName(runtimeHandlerName(Slot));
}

void addVectorTable(Module &M, const VectorTable &Table,
                    const TargetMachine &Machine) {
  StringRef Entry = ".word";
  if (Machine.getTargetTriple().getArch() == Triple::avr)
    Entry = Machine.getMCSubtargetInfo()->checkFeatures("+jmpcall") ? "jmp"
                                                                    : "rjmp";
  std::string Text = ".pushsection .vectors,\"ax\",%progbits\n";
  for (const std::string &Slot : Table.Slots)
    Text += formatv("{0} {1}\n", Entry, Slot.empty() ? Unexpected : Slot);
  M.appendModuleInlineAsm(Text + ".popsection");
}

Expected<VectorTable> chooseVectors(const Module &M, const Board &Target,
                                    const ForeignSymbols &Foreign) {
  VectorTable Table = {{"hal_reset"}, {nullptr}};
  auto &[Slots, Handlers] = Table;
  if (Target.Arch == Architecture::CortexM) {
    Slots.insert(Slots.begin(), "bp_stack_top");
    Slots.resize(HardFaultSlot + 1);
  }
  auto IsNamedByC = [&](StringRef Name) {
    return M.getNamedValue(Name) || Foreign.Defined.contains(Name);
  };
  StringSet<> InArchives = findArchiveHandlers(M, Foreign, [&](StringRef Name) {
    unsigned Slot = 0;
    return !IsNamedByC(Name) &&
           (Name.rsplit('_').second.getAsInteger(10, Slot) ||
            !M.getFunction(runtimeHandlerName(Slot)));
  });
  auto IsForeign = [&](StringRef Name) {
    return IsNamedByC(Name) || InArchives.contains(Name);
  };
  for (unsigned Slot : seq(1U, Target.VectorSlots)) {
    std::string Name = handlerName(Slot);
    if (M.getFunction(runtimeHandlerName(Slot)) && IsForeign(Name))
      return createStringError("C defines the handler " + Name +
                               ", but the program needs that interrupt for its "
                               "console, clock or a device; use another");
    if (M.getFunction(runtimeHandlerName(Slot)))
      Name = runtimeHandlerName(Slot);
    else if (Target.Arch == Architecture::AVR && !IsForeign(Name) &&
             IsForeign(CatchAll))
      Name = CatchAll;
    else if (!IsForeign(Name))
      continue;
    Slots.resize(std::max<size_t>(Slots.size(), Slot + 1));
    Handlers.resize(Slots.size());
    // ISR_ALIASOF() gives one handler several names.
    if (const GlobalValue *Named = M.getNamedValue(Name))
      Handlers[Slot] = dyn_cast_if_present<Function>(Named->getAliaseeObject());
    Slots[Slot] = Handlers[Slot] ? Handlers[Slot]->getName().str() : Name;
  }
  return Table;
}

} // namespace biplanc::backend
