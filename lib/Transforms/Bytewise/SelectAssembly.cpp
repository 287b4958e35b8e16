//===- SelectAssembly.cpp - Inline assembly -------------------------------===//
//
// Takes registers of a class, and constants. Whatever else a constraint can ask
// for leaves the function to LLVM, which also reports the mistakes.
//
//===----------------------------------------------------------------------===//

#include "Transforms/Bytewise/Selector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/Regex.h"

using namespace llvm;

namespace biplanc::bytewise {

static Units registersFor(StringRef Constraint, size_t Size) {
  if (Size != 1 && Size != 2)
    return 0;
  Units OfPairs = Size == 2 ? EvenRegisters : 0;
  return StringSwitch<Units>(Constraint)
             .Case("r", AnyRegister)
             .Case("d", UpperRegisters)
             .Case("l", AnyRegister & ~UpperRegisters)
             .Case("a", 0x00FF0000)
             .Case("w", 0xFF000000 & OfPairs)
             .Case("e", (X | Z) & OfPairs)
             .Cases({"b", "z"}, Z & OfPairs)
             .Case("x", X & OfPairs)
             .Default(0) &
         (Size == 2 ? OfPairs : AnyRegister);
}

static Byte constantFor(StringRef Constraint, const Value &Given,
                        const Bytes &Parts) {
  const auto *Number = dyn_cast<ConstantInt>(&Given);
  if (!Number) {
    const auto *Callee = dyn_cast<Function>(&Given);
    if (Constraint != "i")
      return {};
    return Callee ? Byte{Byte::Address, false, 0, Callee}
                  : addressOf(Parts).value_or(Byte());
  }
  const APInt &Value = Number->getValue();
  if ((Constraint == "I" && Value.isIntN(6)) ||
      (Constraint == "M" && Value.isIntN(8)))
    return Byte::of(Byte::Number, int64_t(Value.getZExtValue()));
  if ((Constraint == "i" || Constraint == "n") && Value.getBitWidth() > 1 &&
      Value.isSignedIntN(32))
    return Byte::number(Value.getSExtValue());
  return {};
}

/// Nothing for one that is not understood, or is the frame's pointer.
static std::optional<Units> clobberedBy(StringRef Name) {
  std::string Lower = Name.trim("{}").lower();
  Name = Lower;
  if (is_contained({"memory", "cc", "sreg"}, Name))
    return 0;
  unsigned Number = 0;
  if (!Name.consume_front("r") || !to_integer(Name, Number, 10) ||
      Number >= avr::RegisterCount || (unit(Number) & (Y | Y << 1)))
    return std::nullopt;
  return unit(Number) & AnyRegister;
}

/// C's assembly often changes a register that it does not list, and gets away
/// with it because the function's callers have to expect as much.
static bool mayHideClobbers(StringRef Text) {
  static const Regex Suspect(
      "(^|[^[:alnum:]_${:])(r[12][0-9]|r3[01]|[xyz][lh]?|"
      "(r|e?i)?call)([^[:alnum:]_]|$)",
      Regex::IgnoreCase);
  return Suspect.match(Text);
}

Bytes Selector::selectAssembly(const CallInst &Call) {
  const auto &Source = *cast<InlineAsm>(Call.getCalledOperand());
  Step New = {.Kind = Step::Assembly,
              .HasEffect = Call.mayHaveSideEffects() || Source.hasSideEffects(),
              .Place = B.Place,
              .Text = Source.getAsmString(),
              .Origin = Call.getMetadata("srcloc")};
  Type *Results = Call.getType();
  Bytes Result;
  const Use *Argument = Call.arg_begin();
  for (const InlineAsm::ConstraintInfo &Wish : Source.ParseConstraints()) {
    if (Wish.Codes.size() != 1 || Wish.isIndirect || Wish.isMultipleAlternative)
      return refuse("an unusual constraint", Call);
    StringRef Constraint = Wish.Codes[0];
    if (Wish.Type == InlineAsm::isClobber) {
      std::optional<Units> Lost = clobberedBy(Constraint);
      if (!Lost)
        return refuse("an unusual clobber", Call);
      New.Clobbers |= *Lost;
      continue;
    }

    Operand Added;
    if (Wish.Type == InlineAsm::isOutput) {
      Type *Own = Results->isStructTy()
                      ? Results->getStructElementType(New.Operands.size())
                      : Results;
      Bytes Given = B.fresh(sizeOf(Own));
      Result.append(Given);
      Added = writes(Given, Own->isIntegerTy(1)
                                ? 0
                                : registersFor(Constraint, Given.size()));
      Added.IsEarly = Wish.isEarlyClobber;
    } else if (unsigned Twin = 0; to_integer(Constraint, Twin, 10)) {
      Bytes Given = bytesOf(*Argument++);
      Operand &Changed = New.Operands[Twin];
      if (Given.size() != Changed.width())
        return refuse("an unusual constraint", Call);
      Changed.In = Changed.Out;
      B.assign(ArrayRef(Changed.In).take_front(Given.size()), Given);
      Added = literal(Byte::of(Byte::Tied, Twin));
    } else {
      Bytes Given = bytesOf(*Argument);
      Units Allowed = registersFor(Constraint, Given.size());
      Added = Allowed ? reads(Given, Allowed)
                      : literal(constantFor(Constraint, **Argument, Given));
      ++Argument;
    }
    if (!Added.Allowed && !Added.In[0])
      return refuse("the constraint " + Constraint, Call);
    New.Operands.push_back(Added);
  }

  for (Operand &Each : New.Operands)
    if (Each.Allowed &&
        !(Each.Allowed &= ~(New.Clobbers | New.Clobbers >> (Each.width() - 1))))
      return refuse("too few registers for assembly", Call);
  if (mayHideClobbers(New.Text))
    C.Changed |= CallClobbered;
  B.Current->Steps.push_back(std::move(New));
  return Result;
}

} // namespace biplanc::bytewise
