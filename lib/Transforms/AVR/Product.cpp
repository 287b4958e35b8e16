//===- Product.cpp - Long multiplication in AVR assembly ------------------===//
//
// IR cannot pass a carry from one byte to the next, so this is inline assembly.
// Its operands are pairs of registers, since LLVM takes wider values apart into
// those, and puts them together again, for nothing.
//
//===----------------------------------------------------------------------===//

#include "Transforms/AVR/Product.h"
#include "Transforms/AVR/MachinePasses.h"
#include "Transforms/Ranges/RangeMath.h"
#include "llvm/ADT/SmallVectorExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace biplanc {

/// The positions of a byte in each factor.
using BytePair = std::pair<unsigned, unsigned>;

static SmallVector<BytePair, 16> pairsByColumn(const ProductShape &Shape) {
  SmallVector<BytePair, 16> Pairs;
  for (unsigned Column : seq(Shape.Bytes))
    for (unsigned I : seq(std::min(Column + 1, Shape.Factors[0].Bytes)))
      if (Column - I < Shape.Factors[1].Bytes)
        Pairs.emplace_back(I, Column - I);
  return Pairs;
}

unsigned ProductShape::partialProducts() const {
  return pairsByColumn(*this).size();
}

std::string ProductShape::name() const {
  auto Spell = [](Factor F) {
    return formatv("{0}{1}", F.IsSigned ? 's' : 'u', F.Bytes).str();
  };
  return formatv("multiply.{0}.{1}.{2}to{3}", Spell(Factors[0]),
                 Spell(Factors[1]), Dropped, Bytes);
}

namespace {
class ProductWriter {
public:
  ProductWriter(const ProductShape &Shape, unsigned ResultPairs)
      : Shape(Shape), ResultPairs(ResultPairs), IsSet(Shape.Bytes) {}

  std::string write();

private:
  static std::string byteOf(unsigned FirstOperand, unsigned Position) {
    return formatv("${{{0}:{1}}", FirstOperand + Position / 2,
                   "AB"[Position % 2]);
  }
  static std::string result(unsigned Position) { return byteOf(0, Position); }
  std::string factor(unsigned Which, unsigned Position) const {
    return byteOf(ResultPairs + Which * divideCeil(Shape.Factors[0].Bytes, 2),
                  Position);
  }
  void emit(StringRef Mnemonic, ArrayRef<std::string> Operands) {
    Lines.push_back(Mnemonic.str() + " " + join(Operands, ", "));
  }

  void addPartialProduct(BytePair Pair);
  void clearZeroRegister();
  void correctForSign(unsigned Which);

  const ProductShape &Shape;
  unsigned ResultPairs;
  std::vector<std::string> Lines = {avr::ShortLinesHeading};
  SmallVector<bool> IsSet;
  /// The most that the sum can be so far, which shows how far a carry can go.
  APInt Largest = APInt::getZero(128);
  /// `mul` leaves its upper byte in r1, where all other code expects 0.
  bool R1IsZero = true;
};
} // namespace

void ProductWriter::clearZeroRegister() {
  if (!std::exchange(R1IsZero, true))
    emit("clr", {"r1"});
}

void ProductWriter::addPartialProduct(BytePair Pair) {
  unsigned Column = Pair.first + Pair.second;
  Largest += APInt(128, uint64_t(UINT8_MAX) * UINT8_MAX) << (8 * Column);
  unsigned End =
      std::min<unsigned>(Shape.Bytes, divideCeil(Largest.getActiveBits(), 8));
  emit("mul", {factor(0, Pair.first), factor(1, Pair.second)});
  R1IsZero = false;

  if (!IsSet[Column]) {
    bool HasUpper = Column + 1 < Shape.Bytes;
    assert(Column % 2 == 0 && (!HasUpper || !IsSet[Column + 1]));
    emit(HasUpper ? "movw" : "mov", {result(Column), "r0"});
    IsSet[Column] = IsSet[Column + HasUpper] = true;
    return;
  }
  emit("add", {result(Column), "r0"});
  for (unsigned Position : seq(Column + 1, End)) {
    // `clr` leaves the carry alone.
    if (!std::exchange(IsSet[Position], true))
      emit("clr", {result(Position)});
    if (Position > Column + 1)
      clearZeroRegister();
    emit("adc", {result(Position), "r1"});
  }
}

/// Read as unsigned, a negative factor is too large by a power of 256.
void ProductWriter::correctForSign(unsigned Which) {
  unsigned First = Shape.Factors[Which].Bytes;
  if (!Shape.Factors[Which].IsSigned || First >= Shape.Bytes)
    return;
  std::string Sign = factor(Which, First - 1);
  bool IsShort = First + 1 == Shape.Bytes;
  emit(IsShort ? "sbrc" : "sbrs", {Sign, "7"});
  if (!IsShort)
    emit("rjmp", {"1f"});
  for (unsigned Position : seq(First, Shape.Bytes))
    emit(Position == First ? "sub" : "sbc",
         {result(Position), factor(1 - Which, Position - First)});
  if (!IsShort)
    Lines.emplace_back("1:");
}

std::string ProductWriter::write() {
  SmallVector<BytePair, 16> Pairs = pairsByColumn(Shape);
  // One product for each pair of result bytes can simply be moved there. In a
  // long result, carries would then have too far to go.
  if (Shape.Bytes <= 4) {
    auto *Upper =
        find_if(Pairs, [](BytePair P) { return P.first + P.second == 2; });
    if (Upper != Pairs.end())
      std::rotate(Pairs.begin() + 1, Upper, Upper + 1);
  }
  for (BytePair Pair : Pairs)
    addPartialProduct(Pair);
  assert(!is_contained(IsSet, false));
  clearZeroRegister();
  correctForSign(0);
  correctForSign(1);
  if (Shape.Bytes % 2)
    emit("clr", {result(Shape.Bytes)});
  return join(Lines, "\n\t");
}

Value *emitProduct(IRBuilder<> &B, const ProductShape &Shape,
                   std::array<Value *, 2> Factors) {
  unsigned ResultPairs = divideCeil(Shape.Bytes, 2);
  // Only the pairs of the upper registers are sure to suit `movw`.
  std::vector<std::string> Constraints(ResultPairs, "=&d");
  SmallVector<Value *> Operands;
  for (auto [Whole, Length] : zip_equal(Factors, Shape.Factors)) {
    for (unsigned Position = 0; Position < Length.Bytes; Position += 2) {
      Value *Rest =
          Position ? B.CreateLShr(Whole, 8 * uint64_t(Position)) : Whole;
      Operands.push_back(B.CreateTrunc(
          Rest, Position + 1 < Length.Bytes ? B.getInt16Ty() : B.getInt8Ty()));
      Constraints.emplace_back("r");
    }
  }

  Type *Results = B.getInt16Ty();
  if (ResultPairs > 1)
    Results = StructType::get(B.getContext(),
                              SmallVector<Type *>(ResultPairs, Results));
  auto *Signature = FunctionType::get(
      Results, map_to_vector(Operands, [](Value *V) { return V->getType(); }),
      false);
  CallInst *Call = B.CreateCall(
      InlineAsm::get(Signature, ProductWriter(Shape, ResultPairs).write(),
                     join(Constraints, ",") + ",~{r0},~{r1},~{sreg}",
                     /*hasSideEffects=*/false),
      Operands);
  Call->setDoesNotAccessMemory();
  Call->setDoesNotThrow();
  Call->addFnAttr(Attribute::WillReturn);

  Type *Wanted =
      B.getIntNTy(roundToType(8 * (2 * ResultPairs - Shape.Dropped)));
  Value *Product = nullptr;
  for (unsigned Pair : seq(Shape.Dropped / 2, ResultPairs)) {
    Value *Part = B.CreateZExt(
        ResultPairs > 1 ? B.CreateExtractValue(Call, Pair) : Call, Wanted);
    uint64_t Shift = 8 * uint64_t(2 * Pair - Shape.Dropped);
    Product = Product ? B.CreateOr(Product, B.CreateShl(Part, Shift)) : Part;
  }
  return Product;
}

} // namespace biplanc
