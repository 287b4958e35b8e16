//===- VerifyDefinitions.cpp - Checking what r0, r1 and the flags hold ----===//
//
// The register allocator does not look after these, and expansions use them as
// scratch. So this follows, along every path, what kind of instruction last set
// each, and checks that it is a kind which the reader can have meant.
//
//===----------------------------------------------------------------------===//

#include "Transforms/AVR/MachinePasses.h"
#include "Transforms/AVR/Verify.h"
#include "llvm/CodeGen/TargetInstrInfo.h"
#include "llvm/CodeGen/TargetSubtargetInfo.h"

using namespace llvm;

namespace biplanc::avr {

namespace {
/// Where a value has come from. A set of them is their bitwise or.
enum Origin : uint8_t {
  /// Left by something that meant it for no reader.
  Stray = 1,
  Computed = 2,
  Sum = 4,
  Difference = 8,
  Product = 16,
  Cleared = 32,
  SavedStatus = 64,
};

constexpr std::array EachFlag = {Carry, Zero, Negative, Overflow};
using FlagOrigins = std::array<uint8_t, EachFlag.size()>;

struct Origins {
  std::array<uint8_t, 2> OfRegister = {Stray, Stray};
  FlagOrigins OfFlag = {Stray, Stray, Stray, Stray};
  /// The flags as they were last saved, and the register that surely has them.
  FlagOrigins OfSavedFlag = OfFlag;
  Units Keeper = 0;

  StringRef faultOf(const MachineInstr &MI, const Instructions &Set) const;
  void advance(const MachineInstr &MI, const Instructions &Set);
  /// Tells whether anything is new.
  bool join(const Origins &Other);
  bool operator==(const Origins &) const = default;

private:
  StringRef faultOfFlags(const MachineInstr &MI, const Instructions &Set) const;
  void advanceFlags(const MachineInstr &MI, const Instructions &Set);
};
} // namespace

/// One that the source asked for has a memory operand.
static bool restoresStatus(const MachineInstr &MI, const Instructions &Set) {
  return Set.writesStatusRegister(MI) && MI.memoperands_empty();
}

/// Where the passes that tidy assume the worst, that would refuse right code.
static Effects exactEffects(const MachineInstr &MI, const Instructions &Set) {
  Effects Found = Set.effects(MI);
  // `tst`.
  if (Set.op(MI) == Op::And && namesOneRegisterTwice(MI))
    Found.Changes &= AllFlags;
  if (Set.op(MI) != Op::Other || MI.isCall() || MI.isInlineAsm() ||
      MI.isReturn() || MI.isMetaInstruction())
    return Found;
  Found = {.Changes = Set.statusWrite(MI) ? AllFlags : 0};
  for (const MachineOperand &Operand : MI.operands())
    if (Operand.isReg())
      (Operand.isDef() ? Found.Changes : Found.Reads) |= Set.units(Operand);
  return Found;
}

static bool hasOnly(uint8_t Found, unsigned Allowed) {
  return !(Found & ~Allowed);
}

StringRef Origins::faultOfFlags(const MachineInstr &MI,
                                const Instructions &Set) const {
  const MachineOperand *Use = MI.findRegisterUseOperand(Set.status(), nullptr);
  if (!Use || Use->isUndef())
    return {};
  for (auto [Flag, Found] : zip_equal(EachFlag, OfFlag))
    if ((exactEffects(MI, Set).Reads & Flag) && (Found & Stray))
      return "a flag has been overwritten";
  // `sbc` is also how a shifted-out sign is spread.
  uint8_t OfCarry = OfFlag[0];
  if ((Set.op(MI) == Op::Adc && (OfCarry & Difference)) ||
      (is_contained({Op::Sbci, Op::Cpc}, Set.op(MI)) && (OfCarry & Sum)))
    return "a carry is taken for a borrow, or a borrow for a carry";
  return {};
}

/// They are no code, and stand even before a handler's prologue.
static bool isCallTableEntries(const MachineInstr &MI) {
  return MI.isInlineAsm() &&
         StringRef(MI.getOperand(0).getSymbolName()).contains(".bp_calls,");
}

StringRef Origins::faultOf(const MachineInstr &MI,
                           const Instructions &Set) const {
  // These keep whatever there is for the code that was interrupted.
  if (MI.isMetaInstruction() || Set.op(MI) == Op::Push ||
      Set.op(MI) == Op::Reti)
    return {};
  if (isCallTableEntries(MI))
    return {};
  Units Reads = exactEffects(MI, Set).Reads;
  auto [OfR0, OfR1] = OfRegister;
  if ((Reads & unit(0)) &&
      !hasOnly(OfR0,
               Computed | (restoresStatus(MI, Set) ? SavedStatus : Product)))
    return "r0 has been overwritten";
  // A product's upper byte is only ever copied out.
  bool Copies = is_contained({Op::Mov, Op::Movw, Op::Std}, Set.op(MI));
  if ((Reads & unit(ZeroRegister)) && OfR1 != Cleared &&
      (OfR1 != Product || !Copies))
    return "r1 is not 0";
  return faultOfFlags(MI, Set);
}

static Origin originOfFlags(const MachineInstr &MI, const Instructions &Set) {
  const MachineOperand *Write = Set.statusWrite(MI);
  bool MovesFrame = exactEffects(MI, Set).Kills & unit(FramePointer + 1);
  if (!Write || Write->isDead() || MovesFrame)
    return Stray;
  if (is_contained({Op::Add, Op::Adc, Op::Adiw}, Set.op(MI)))
    return Sum;
  return is_contained({Op::Sub, Op::Subi, Op::Sbc, Op::Sbci, Op::Sbiw, Op::Neg,
                       Op::Cp, Op::Cpc, Op::Cpi},
                      Set.op(MI))
             ? Difference
             : Computed;
}

void Origins::advanceFlags(const MachineInstr &MI, const Instructions &Set) {
  Units Changes = exactEffects(MI, Set).Changes;
  if (restoresStatus(MI, Set) && Keeper == Set.units(MI.getOperand(1))) {
    OfFlag = OfSavedFlag;
  } else if (Changes & AllFlags) {
    Origin New = originOfFlags(MI, Set);
    for (auto [Flag, Found] : zip_equal(EachFlag, OfFlag))
      if (Changes & Flag)
        Found = New;
  }
  // In `bst, ror, bld`, the bit that the carry becomes is replaced.
  if (Set.op(MI) == Op::Bst)
    OfFlag[0] = Computed;
  Keeper &= ~Changes;
  if (Set.readsStatusRegister(MI)) {
    OfSavedFlag = OfFlag;
    Keeper = Changes;
  }
}

static Origin originOfRegister(unsigned Number, const MachineInstr &MI,
                               const Instructions &Set) {
  const MachineOperand *Write =
      MI.findRegisterDefOperand(Set.byte(Number), nullptr);
  if (MI.isCall() || (MI.isInlineAsm() && (!Write || Write->isDead())))
    return Stray;
  if (Set.multiplies(MI))
    return Product;
  if (Set.readsStatusRegister(MI))
    return SavedStatus;
  return Number == ZeroRegister && Set.op(MI) == Op::Eor &&
                 namesOneRegisterTwice(MI)
             ? Cleared
             : Computed;
}

void Origins::advance(const MachineInstr &MI, const Instructions &Set) {
  if (MI.isImplicitDef() && (Set.units(MI.getOperand(0)) & unit(0)))
    OfRegister[0] = Computed;
  advanceFlags(MI, Set);
  Effects E = exactEffects(MI, Set);
  for (auto [Number, Found] : enumerate(OfRegister))
    if (E.Changes & unit(Number))
      Found = originOfRegister(Number, MI, Set);
  // A second restoring was meant for an earlier save.
  if (restoresStatus(MI, Set) && (E.Reads & unit(0)))
    OfRegister[0] = Stray;
}

bool Origins::join(const Origins &Other) {
  Origins Old = *this;
  auto Add = [](auto &Own, const auto &Theirs) {
    for (auto [Found, More] : zip_equal(Own, Theirs))
      Found |= More;
  };
  Add(OfRegister, Other.OfRegister);
  Add(OfFlag, Other.OfFlag);
  Add(OfSavedFlag, Other.OfSavedFlag);
  Keeper &= Other.Keeper;
  return *this != Old;
}

/// The register allocator takes r1:r0 for a pair whose upper half is 0 and
/// whose lower half is never set. Once such a pair has been split, nothing
/// shows that.
bool markUndefinedHalves(MachineFunction &MF, const Instructions &Set) {
  const TargetInstrInfo &Info = *MF.getSubtarget().getInstrInfo();
  for (MachineBasicBlock &Block : MF)
    for (MachineInstr &MI : Block)
      if (!MI.isMetaInstruction() && MI.readsRegister(Set.pair(0), nullptr))
        BuildMI(Block, MI, MI.getDebugLoc(),
                Info.get(TargetOpcode::IMPLICIT_DEF), Set.byte(0));
  return true;
}

bool verifyClobbers(MachineFunction &MF, const Instructions &Set) {
  Units Allowed = MF.getFunction().getFnAttributeAsParsedInteger(
                      ClobbersAttribute, AllRegisters) |
                  CalleeSaved | unit(0) | unit(ZeroRegister) | AllFlags;
  for (const MachineBasicBlock &Block : MF)
    for (const MachineInstr &MI : Block)
      if (!MI.isReturn() && !isHandler(MF.getFunction()) &&
          (exactEffects(MI, Set).Changes & ~Allowed))
        refuse(MI, "a register is changed that the callers count on");
  return false;
}

/// What holds at the start of each block that is reached, by its number.
static std::vector<std::optional<Origins>>
originsAtStarts(const MachineFunction &MF, const Instructions &Set) {
  std::vector<std::optional<Origins>> Starts(MF.getNumBlockIDs());
  Starts[MF.front().getNumber()].emplace().OfRegister[ZeroRegister] =
      isHandler(MF.getFunction()) ? Stray : Cleared;

  BitVector Stale(MF.getNumBlockIDs());
  Stale.set(MF.front().getNumber());
  while (Stale.any()) {
    for (const MachineBasicBlock &Block : MF) {
      if (!Stale.test(Block.getNumber()))
        continue;
      Stale.reset(Block.getNumber());
      Origins Known = *Starts[Block.getNumber()];
      for (const MachineInstr &MI : Block)
        Known.advance(MI, Set);
      for (const MachineBasicBlock *Next : Block.successors()) {
        std::optional<Origins> &Start = Starts[Next->getNumber()];
        bool IsNew = !Start;
        if ((IsNew ? Start.emplace(Known) : *Start).join(Known) || IsNew)
          Stale.set(Next->getNumber());
      }
    }
  }
  return Starts;
}

BitVector endsWithZeroInR1(const MachineFunction &MF, const Instructions &Set) {
  BitVector Found(MF.getNumBlockIDs());
  auto Starts = originsAtStarts(MF, Set);
  for (const MachineBasicBlock &Block : MF) {
    std::optional<Origins> &Known = Starts[Block.getNumber()];
    if (!Known)
      continue;
    for (const MachineInstr &MI : Block)
      Known->advance(MI, Set);
    Found[Block.getNumber()] = Known->OfRegister[ZeroRegister] == Cleared;
  }
  return Found;
}

bool verifyDefinitions(MachineFunction &MF, const Instructions &Set) {
  auto Starts = originsAtStarts(MF, Set);
  for (const MachineBasicBlock &Block : MF) {
    std::optional<Origins> &Known = Starts[Block.getNumber()];
    if (!Known)
      continue;
    for (const MachineInstr &MI : Block) {
      if (StringRef Fault = Known->faultOf(MI, Set); !Fault.empty()) {
        refuse(MI, Fault);
        return false;
      }
      Known->advance(MI, Set);
    }
  }
  return false;
}

} // namespace biplanc::avr
