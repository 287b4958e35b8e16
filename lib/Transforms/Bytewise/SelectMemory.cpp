//===- SelectMemory.cpp - Addresses, loads and stores ---------------------===//

#include "Transforms/Bytewise/Selector.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/Analysis/StackLifetime.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/PatternMatch.h"

using namespace llvm;
using namespace llvm::PatternMatch;

namespace biplanc::bytewise {

// The addresses of `in` and `out`, the first half of which `sbi` reaches too.
static constexpr int64_t FirstPort = 0x20, Ports = 64;

/// Objects that are never alive together share their room.
void Selector::layOutObjects() {
  SmallVector<const AllocaInst *> Objects;
  for (const Instruction &I : instructions(F)) {
    const auto *Object = dyn_cast<AllocaInst>(&I);
    if (Object && (!Object->isStaticAlloca() || Object->getAlign() > 1))
      refuse("an unusual frame", I);
    else if (Object)
      Objects.push_back(Object);
  }
  if (Objects.empty())
    return;
  auto Size = [&](const AllocaInst *Object) -> int64_t {
    return std::max<int64_t>(1, *Object->getAllocationSize(Layout));
  };
  // The small ones get the short displacements.
  sort(Objects, [&](auto *L, auto *R) { return Size(L) < Size(R); });
  StackLifetime Lives(F, Objects, StackLifetime::LivenessType::May);
  Lives.run();
  for (auto [Placed, Object] : enumerate(Objects)) {
    int64_t Start = 0;
    for (const AllocaInst *Other : ArrayRef(Objects).take_front(Placed))
      if (Lives.getLiveRange(Object).overlaps(Lives.getLiveRange(Other)))
        Start = std::max(Start, ObjectOffsets[Other] + Size(Other));
    ObjectOffsets[Object] = Start;
    if (!isInt<15>(Start + Size(Object)))
      refuse("a frame larger than any RAM", *Object);
    C.ObjectBytes = std::max<int64_t>(C.ObjectBytes, Start + Size(Object));
  }
}

Bytes Selector::addressInFrame(const AllocaInst &Object, int64_t Offset,
                               const Bytes &Index) {
  return B.add(B.add(Index, framePointer()),
               bytesOfAddress(nullptr, ObjectOffsets[&Object] + Offset));
}

Bytes Selector::computeAddress(const GEPOperator &Address) {
  SmallMapVector<Value *, APInt, 4> Terms;
  APInt Fixed(16, 0);
  if (!Address.collectOffset(Layout, 16, Terms, Fixed))
    return refuse("an unusual address", Address);
  Bytes Index(2, Byte::number(0));
  for (auto &[Term, Scale] : Terms) {
    if (Term->getType()->isIntegerTy(1))
      return refuse("an unusual address", Address);
    Index = B.add(Index, multiply(B.resize(bytesOf(Term), 2, /*IsSigned=*/true),
                                  bytesOfNumber(Scale)));
  }
  if (const auto *Object = dyn_cast<AllocaInst>(Address.getPointerOperand()))
    return addressInFrame(*Object, Fixed.getSExtValue(), Index);
  Bytes Base = bytesOf(Address.getPointerOperand());
  if (Base[0].isConstant())
    return B.add(Index, B.add(Base, bytesOfNumber(Fixed)));
  // A pointer that goes round a loop is best moved where it is.
  if (any_of(Address.users(), IsaPred<PHINode>))
    std::swap(Index, Base);
  return B.add(B.add(Index, Base), bytesOfNumber(Fixed));
}

/// The step of \p Pointer past \p Count bytes, if nothing else needs the
/// pointer once \p By has used it.
static const Instruction *stepAfter(const Value *Pointer, size_t Count,
                                    const Instruction &By,
                                    const DominatorTree &Dominators) {
  const Instruction *Found = nullptr;
  if (!isa<PHINode>(Pointer))
    return nullptr;
  for (const Use &U : Pointer->uses()) {
    const auto *Other = cast<Instruction>(U.getUser());
    const auto *Step = dyn_cast<GEPOperator>(Other);
    APInt Offset(16, 0);
    if (!Found && Step &&
        Step->accumulateConstantOffset(By.getDataLayout(), Offset) &&
        Offset == Count && all_of(Step->uses(), [&](const Use &Later) {
          return Dominators.dominates(&By, Later);
        }))
      Found = Other;
    else if (Other != &By && (isa<PHINode, ICmpInst, GEPOperator>(Other) ||
                              !Dominators.dominates(Other, &By)))
      return nullptr;
  }
  return Found;
}

Selector::Access Selector::reach(const Value *Pointer, size_t Count,
                                 const Instruction &By) {
  Access Way = {.Offset = Byte::number(0),
                .IsInFlash = Pointer->getType()->getPointerAddressSpace() != 0,
                .IsVolatile = By.isVolatile()};
  const Instruction *Step = Way.IsVolatile || isa<CallInst>(By)
                                ? nullptr
                                : stepAfter(Pointer, Count, By, Dominators);
  if (Step || (Way.IsInFlash && Count > 1)) {
    Way.Pointer = B.copy(bytesOf(Pointer));
    Way.Advances = true;
    if (Step)
      Values[Step] = Way.Pointer;
    return Way;
  }
  if (Way.IsInFlash) {
    Way.Pointer = bytesOf(Pointer);
    return Way;
  }

  APInt Fixed(16, 0);
  const Value *Base = Pointer->stripAndAccumulateConstantOffsets(
      Layout, Fixed, /*AllowNonInbounds=*/true);
  int64_t Offset = Fixed.getSExtValue();
  // Whole pages cost nothing to add to an upper byte that is known.
  int64_t Pages = 0;
  if (const auto *Made = dyn_cast<IntToPtrInst>(Base);
      Made && Made->getSrcTy()->isIntegerTy(8) && Offset > 0)
    Pages = Offset - Offset % 256;
  if (const auto *Object = dyn_cast<AllocaInst>(Base)) {
    Way.Pointer = framePointer();
    Way.Offset = Byte::of(Byte::Address, ObjectOffsets[Object] + Offset);
  } else if (!isa<Constant>(Base) && Offset >= 0 &&
             Offset - Pages + int64_t(Count) <= avr::MostDisplacement + 1 &&
             all_of(Pointer->users(), [&](const User *U) {
               return getLoadStorePointerOperand(U) == Pointer;
             })) {
    Way.Pointer = B.add(bytesOf(Base), bytesOfNumber(APInt(16, Pages)));
    Way.Offset = Byte::number(Offset - Pages);
  } else if (Way.Pointer = bytesOf(Pointer); numberOf(Way.Pointer)) {
    Way.Offset = Byte::number(Way.Pointer[0].Value | Way.Pointer[1].Value << 8);
    Way.Pointer.clear();
  } else if (std::optional<Byte> Whole = addressOf(Way.Pointer)) {
    Way.Offset = *Whole;
    Way.Pointer.clear();
  }
  return Way;
}

static Byte plus(Byte Offset, size_t More) {
  Offset.Value += static_cast<int32_t>(More);
  return Offset;
}

static std::optional<Byte> portAt(Byte Address, int64_t Reach = Ports) {
  if (Address.Kind != Byte::Number || Address.Value < FirstPort ||
      Address.Value >= FirstPort + Reach)
    return std::nullopt;
  return Byte::number(Address.Value - FirstPort);
}

/// A page is always reached through Z, whose upper half can then stay.
static bool isPlainPointer(ArrayRef<Byte> Pointer, Byte Offset) {
  return !Pointer.empty() && Offset.is(0) && Pointer[1].isVirtual();
}

static Units registersFor(ArrayRef<Byte> Pointer) {
  return Pointer[0].units() ? Y : Z;
}

Byte Selector::loadByte(const Access &From, size_t Position) {
  Operand Result = writes(B.fresh(1));
  Byte Offset = plus(From.Offset, Position);
  Units Pointers = From.IsInFlash ? Z : X | Z;
  if (From.Advances)
    B.append(From.IsInFlash ? Op::LpmUp : Op::LdUp,
             {Result, changes(From.Pointer, Pointers)});
  else if (From.IsInFlash || isPlainPointer(From.Pointer, Offset))
    B.append(From.IsInFlash ? Op::Lpm : Op::Ld,
             {Result, reads(From.Pointer, Pointers)});
  else if (!From.Pointer.empty())
    B.append(Op::Ldd, {Result, reads(From.Pointer, registersFor(From.Pointer)),
                       literal(Offset)});
  else if (std::optional<Byte> Port = portAt(Offset))
    B.append(Op::In, {Result, literal(*Port)});
  else
    B.append(Op::Lds, {Result, literal(Offset)});
  Step &Load = B.Current->Steps.back();
  Load.HasEffect = Load.IsVolatile = From.IsVolatile;
  return Result.Out[0];
}

void Selector::storeByte(const Access &To, size_t Position, Byte Value) {
  Byte Offset = plus(To.Offset, Position);
  if (To.Advances)
    B.append(Op::StUp, {changes(To.Pointer, X | Z), reads(Value),
                        literal(Byte::number(1))});
  else if (isPlainPointer(To.Pointer, Offset))
    B.append(Op::St, {reads(To.Pointer, X | Z), reads(Value)});
  else if (!To.Pointer.empty())
    B.append(Op::Std, {reads(To.Pointer, registersFor(To.Pointer)),
                       literal(Offset), reads(Value)});
  else if (std::optional<Byte> Port = portAt(Offset))
    B.append(Op::Out, {literal(*Port), reads(Value)});
  else
    B.append(Op::Sts, {literal(Offset), reads(Value)});
  Step &Store = B.Current->Steps.back();
  Store.HasEffect = true;
  Store.IsVolatile = To.IsVolatile;
}

/// The load that \p Store changes by one operation and puts back, if nothing
/// else sees either value or comes between.
static const LoadInst *updatedBy(const StoreInst &Store) {
  const auto *Change = dyn_cast<BinaryOperator>(Store.getValueOperand());
  const auto *Load =
      Change ? dyn_cast<LoadInst>(Change->getOperand(0)) : nullptr;
  if (!Load || !Load->hasOneUse() || !Change->hasOneUse() ||
      Load->getPointerOperand() != Store.getPointerOperand() ||
      Load->getParent() != Store.getParent())
    return nullptr;
  for (const Instruction *I = Load->getNextNode(); I != &Store;
       I = I->getNextNode())
    if (I->mayHaveSideEffects())
      return nullptr;
  return Load;
}

/// `sbi` and `cbi` cannot be interrupted, which the runtime counts on.
bool Selector::changeBitOfPort(const StoreInst &Store, const Access &To) {
  const LoadInst *Load = updatedBy(Store);
  std::optional<Byte> Port = portAt(To.Offset, Ports / 2);
  const APInt *Mask = nullptr;
  const Value *New = Store.getValueOperand();
  if (!Load || !Port || !To.Pointer.empty() || sizeOf(*New) != 1)
    return false;
  bool Sets = match(New, m_Or(m_Value(), m_APInt(Mask)));
  if (!Sets && !match(New, m_And(m_Value(), m_APInt(Mask))))
    return false;
  int32_t Bit = (Sets ? *Mask : ~*Mask).exactLogBase2();
  auto Read = find_if(reverse(B.Current->Steps), [&](const Step &Earlier) {
    return Earlier.Which == Op::In &&
           Earlier.Operands[0].Out[0] == Values[Load][0];
  });
  if (Bit < 0 || Read == B.Current->Steps.rend())
    return false;
  Read->HasEffect = false;
  Step &Change = B.append(Sets ? Op::Sbi : Op::Cbi,
                          {literal(*Port), literal(Byte::number(Bit))});
  Change.HasEffect = Change.IsVolatile = true;
  return true;
}

Bytes Selector::selectLoad(const LoadInst &Load) {
  if (Load.isAtomic())
    return refuse("an atomic access", Load);
  Access From = reach(Load.getPointerOperand(), sizeOf(Load), Load);
  Bytes Result;
  for (size_t Position : seq(sizeOf(Load)))
    Result.push_back(loadByte(From, Position));
  return Result;
}

void Selector::selectStore(const StoreInst &Store) {
  if (Store.isAtomic() || Store.getPointerAddressSpace())
    refuse("an atomic access, or a store to flash", Store);
  Bytes Stored = bytesOf(Store.getValueOperand());
  Access To = reach(Store.getPointerOperand(), Stored.size(), Store);
  if (changeBitOfPort(Store, To))
    return;
  // A device's register of two bytes takes the upper one first.
  for (size_t Count : seq(Stored.size())) {
    size_t Position = To.IsVolatile ? Stored.size() - 1 - Count : Count;
    storeByte(To, Position, Stored[Position]);
  }
}

/// The store that puts \p Sum where \p Load found its operand, if no other
/// access comes between.
static const StoreInst *storeBack(const LoadInst &Load,
                                  const Instruction &Sum) {
  if (!Load.isSimple() || Load.getParent() != Sum.getParent())
    return nullptr;
  bool IsPastSum = false;
  for (const Instruction *I = Load.getNextNode(); I; I = I->getNextNode()) {
    const auto *Store = dyn_cast<StoreInst>(I);
    if (Store && Store->isSimple() && Store->getValueOperand() == &Sum &&
        Store->getPointerOperand() == Load.getPointerOperand())
      return Store;
    if (I->mayHaveSideEffects() || (IsPastSum && I->mayReadFromMemory()))
      return nullptr;
    IsPastSum |= I == &Sum;
  }
  return nullptr;
}

std::optional<Bytes> Selector::addInMemory(const Instruction &Sum) {
  if (Sum.getOpcode() != Instruction::Add || sizeOf(Sum) < 4)
    return std::nullopt;
  for (unsigned Side : {0, 1}) {
    const auto *Load = dyn_cast<LoadInst>(Sum.getOperand(Side));
    const StoreInst *Store = Load ? storeBack(*Load, Sum) : nullptr;
    if (!Store || isa<PHINode>(Load->getPointerOperand()))
      continue;
    Bytes Addend = bytesOf(Sum.getOperand(1 - Side));
    std::optional<size_t> Count = B.bytesTaking(Addend);
    if (!Count)
      continue;
    Access Place = reach(Load->getPointerOperand(), Addend.size(), *Load);
    auto LoadUpper = [&] {
      return map_to_vector<4>(seq(*Count, Addend.size()), [&](size_t Position) {
        return loadByte(Place, Position);
      });
    };
    Bytes Result;
    B.addRarelyCarrying(
        Bytes(ArrayRef(Values[Load]).take_front(*Count)), Addend,
        [&](const Bytes &Low) {
          for (auto [Position, Part] : enumerate(Result = Low))
            storeByte(Place, Position, Part);
        },
        [&](const Bytes &Carry) {
          for (auto [Position, Part] : enumerate(B.add(LoadUpper(), Carry)))
            storeByte(Place, *Count + Position, Part);
        });
    // Where nothing else reads the sum, these are pruned.
    Result.append(LoadUpper());
    Values[Store] = {};
    return Result;
  }
  return std::nullopt;
}

void Selector::selectFill(const MemIntrinsic &I) {
  static constexpr uint64_t MostSpeltOut = 8, MostCounted = 256;
  const auto *Transfer = dyn_cast<MemTransferInst>(&I);
  if (I.getDestAddressSpace() || I.isVolatile() ||
      (Transfer && Transfer->getSourceAddressSpace()) ||
      (!Transfer && !isa<MemSetInst>(I))) {
    refuse("an unusual copy", I);
    return;
  }
  uint64_t Count =
      I.getLengthInBytes().value_or(APInt::getAllOnes(64)).getLimitedValue();
  if (Count <= (Transfer ? MostSpeltOut / 2 : MostSpeltOut)) {
    Bytes Data(Count, bytesOf(I.getArgOperand(1))[0]);
    if (Transfer) {
      Access From = reach(Transfer->getRawSource(), Count, I);
      for (auto [Position, Part] : enumerate(Data))
        Part = loadByte(From, Position);
    }
    Access To = reach(I.getRawDest(), Count, I);
    for (auto [Position, Part] : enumerate(Data))
      storeByte(To, Position, Part);
    return;
  }

  Bytes Start = bytesOf(I.getRawDest());
  Bytes Source = bytesOf(I.getArgOperand(1));
  if (Transfer || Count > MostCounted) {
    callLibrary(!Transfer            ? "memset"
                : isa<MemCpyInst>(I) ? "memcpy"
                                     : "memmove",
                {Start, B.resize(Source, 2, false),
                 B.resize(bytesOf(I.getLength()), 2, false)},
                0);
    return;
  }
  Access To = {B.copy(Start), Byte::number(0), /*Advances=*/true};
  Bytes Left = B.copy(Byte::number(uint8_t(Count)));
  if (!Source[0].is(0))
    Source = B.copy(Source);
  Block *Turn = B.createArm(float(Count)), *End = B.createArm(1);
  B.jump(Turn);
  B.enter(Turn);
  storeByte(To, 0, Source[0]);
  B.append(Op::Dec, changes(Left));
  B.Likelihood = BranchProbability(Count - 1, Count);
  B.branch(Op::Brne, Turn, End);
  B.enter(End);
}

} // namespace biplanc::bytewise
