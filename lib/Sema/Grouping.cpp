//===- Grouping.cpp - Warning where C would group differently -------------===//

#include "Sema/Grouping.h"

using namespace llvm;

namespace biplanc::sema {

static std::string infix(const Twine &Left, BinaryOp Op, const Twine &Right) {
  return (Left + " " + spellingOf(infoOf(Op).Spelling) + " " + Right).str();
}

/// Writes an expression out again, with "..." for what would only distract.
/// Its text will not do: that may be spread over macros.
static std::string sketch(const ast::Expr *E, unsigned Depth = 3) {
  static constexpr std::array UnarySpellings = {"-", "~", "not "};
  static constexpr std::array TableSpellings = {"@", ":", "mem", "eeprom",
                                                "args"};
  if (const auto *Number = dyn_cast<ast::Number>(E))
    return std::to_string(Number->Value);
  if (const auto *Variable = dyn_cast<ast::Variable>(E))
    return Variable->Name.str();
  if (const auto *Name = dyn_cast<ast::Name>(E))
    return Name->Text.str();
  if (Depth-- == 0)
    return "...";
  if (const auto *Paren = dyn_cast<ast::Paren>(E))
    return "(" + sketch(Paren->Inner, Depth) + ")";
  if (const auto *Unary = dyn_cast<ast::Unary>(E))
    return UnarySpellings[static_cast<size_t>(Unary->Op)] +
           sketch(Unary->Operand, Depth);
  if (const auto *Binary = dyn_cast<ast::Binary>(E))
    return infix(sketch(Binary->Left, Depth), Binary->Op,
                 sketch(Binary->Right, Depth));
  if (const auto *Entry = dyn_cast<ast::TableEntry>(E))
    return TableSpellings[static_cast<size_t>(Entry->Of)] +
           ("[" + sketch(Entry->Index, Depth) + "]");
  if (const auto *Element = dyn_cast<ast::Subscript>(E))
    return sketch(Element->Base, Depth) + "[" + sketch(Element->Index, Depth) +
           "]";
  if (const auto *Call = dyn_cast<ast::Call>(E))
    return sketch(Call->Callee, Depth) + "(...)";
  return "...";
}

static std::string enclose(const Twine &Text) {
  return ("(" + Text + ")").str();
}

static bool isRelation(const ast::Expr *E) {
  while (const auto *Group = dyn_cast<ast::Paren>(E))
    E = Group->Inner;
  const auto *Pair = dyn_cast<ast::Binary>(E);
  return Pair && infoOf(Pair->Op).Level <= OperatorLevel::Relation;
}

/// `and` and `or` group as C's `&&` and `||` do.
static std::string offerInPlaceOf(const ast::Binary &E) {
  if (E.Op != BinaryOp::And && E.Op != BinaryOp::Or)
    return "";
  return std::string(E.Op == BinaryOp::And ? ", or write 'and'"
                                           : ", or write 'or'") +
         (isRelation(E.Left) ? "" : NegativeSides);
}

void warnAboutGrouping(const ast::Binary &E, Diagnostics &Diags) {
  auto LooserInC = [&](const ast::Expr *Operand) -> const ast::Binary * {
    const auto *Inner = dyn_cast<ast::Binary>(Operand);
    return Inner && infoOf(Inner->Op).CPrecedence < infoOf(E.Op).CPrecedence
               ? Inner
               : nullptr;
  };
  if (const ast::Binary *Left = LooserInC(E.Left))
    Diags.report(
        E.Loc, Diag::GroupedUnlikeC,
        infix(enclose(sketch(Left)), E.Op, sketch(E.Right)),
        infix(sketch(Left->Left), Left->Op,
              enclose(infix(sketch(Left->Right), E.Op, sketch(E.Right)))),
        offerInPlaceOf(*Left));
  else if (const ast::Binary *Right = LooserInC(E.Right))
    Diags.report(
        Right->Loc, Diag::GroupedUnlikeC,
        infix(sketch(E.Left), E.Op, enclose(sketch(Right))),
        infix(enclose(infix(sketch(E.Left), E.Op, sketch(Right->Left))),
              Right->Op, sketch(Right->Right)),
        offerInPlaceOf(*Right));
}

void warnAboutGrouping(const ast::Unary &E, Diagnostics &Diags) {
  // Only `not` takes a whole term.
  if (const auto *Term = dyn_cast<ast::Binary>(E.Operand))
    Diags.report(Term->Loc, Diag::GroupedUnlikeC,
                 "not " + enclose(sketch(Term)),
                 infix(enclose("not " + sketch(Term->Left)), Term->Op,
                       sketch(Term->Right)),
                 "");
}

/// `adc read A0 / 4` reads A3. `adc read A0 + #i` is likely to be meant.
void warnAboutGrouping(const ast::System &E, Diagnostics &Diags) {
  if (E.Which != Form::AnalogRead && E.Which != Form::PinRead)
    return;
  const auto *First = dyn_cast<ast::Binary>(E.Operands.front());
  while (First && isa<ast::Binary>(First->Left))
    First = cast<ast::Binary>(First->Left);
  if (!First || !isa<ast::Name, ast::Number>(First->Left))
    return;
  const auto *Other = dyn_cast<ast::System>(First->Right);
  if ((Other && Other->Which == E.Which) ||
      (E.Which == Form::AnalogRead && First->Op != BinaryOp::Add))
    Diags.report(First->Loc, Diag::OperatorOnPin,
                 spellingOf(infoOf(First->Op).Spelling),
                 infoOf(E.Which).Spelling, sketch(First->Left));
}

} // namespace biplanc::sema
