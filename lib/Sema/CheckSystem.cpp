//===- CheckSystem.cpp - Checking system functions ------------------------===//

#include "Sema/Checker.h"
#include "Sema/Grouping.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace biplanc::sema {

static constexpr int64_t DefaultBaud = 115200;

const Expr *Checker::makeSystem(SourceLoc Loc, Form Which, ExprList Operands) {
  needs().Forms.set(static_cast<size_t>(Which));
  return make<System>(Loc, Which, Result.Nodes.copy(Operands));
}

/// On a board the serial port is the console.
Form Checker::formOnTarget(Form Which) const {
  if (Which == Form::SerialWriteByte)
    Which = Form::SerialWrite;
  if (Target.isHost())
    return Which;
  switch (Which) {
  case Form::Input:
    return is2021() ? Form::InputPoll : Form::Input;
  case Form::SerialRead:
    return Form::InputPoll;
  case Form::SerialAvailable:
    return Form::InputAvailable;
  case Form::SerialWrite:
    return Form::Print;
  default:
    return Which;
  }
}

const Expr *Checker::checkItem(const ast::Expr *E, Form For) {
  if (const auto *S = dyn_cast<ast::System>(E);
      S && infoOf(S->Which).Role != FormRole::Value)
    return For == Form::UARTWrite && S->Which != Form::Char
               ? error(E->Loc, Diag::BadOperand, "item", "uart write",
                       "a number, a string or 'char'")
               : checkSystem(*S);
  const Expr *Value = checkValue(E);
  bool IsByte = For == Form::SerialWriteByte || For == Form::PipeWrite
                    ? typeOf(Value) == Type::Number
                    : isa<StringByte>(Value) && !isa<ast::Paren>(E);
  return IsByte ? makeSystem(E->Loc, Form::Char, Value) : Value;
}

/// `size`, `number` and `index`, whose meaning depends on their operand's type.
const Expr *Checker::checkInquiry(const ast::System &E) {
  const Expr *Operand = resolve(E.Operands.front());
  Type Found = typeOf(Operand);
  if (E.Which == Form::Index) {
    const auto *Named = dyn_cast<VariableRef>(Operand);
    if (Named && Found != Type::Array && Named->Var->isGlobal() &&
        !Named->Var->Index && isa<ast::Variable>(ignoreParens(E.Operands[0])))
      return error(Operand->Loc, Diag::IndexOfPrivate, Named->Var->Name);
    return indexOf(Operand);
  }
  if (Found == Type::String)
    return makeSystem(E.Loc, E.Which, markRead(Operand));
  if (E.Which == Form::ToNumber)
    return makeBinary(E.Loc, BinaryOp::Subtract,
                      require(Type::Number, markRead(Operand)),
                      constant(E.Loc, '0'));

  if (Found == Type::Array) {
    uint64_t Count = cast<VariableRef>(Operand)->Var->Count;
    return Count ? constant(E.Loc, Count) : makeSystem(E.Loc, E.Which, Operand);
  }
  Operand = require(Type::Number, Operand);
  return isa<Invalid>(Operand) ? Operand : constant(E.Loc, Opts.IntBits / 8);
}

void Checker::completeOperands(const ast::System &E,
                               SmallVectorImpl<const Expr *> &Operands) {
  if (Operands.size() >= infoOf(E.Which).Operands.size())
    return;
  if (E.Which == Form::Random)
    Operands.insert(Operands.begin(), constant(E.Loc, 0));
  else
    Operands.push_back(
        constant(E.Loc, E.Which == Form::SerialOpen ? DefaultBaud : 0));
}

static bool canReturnAFunction(const Function &F, const Survey &Facts) {
  return F.Link == Linkage::Extern ||
         !all_of(Facts.ReturnedValues, IsaPred<ast::Number>);
}

const Expr *Checker::checkHandler(const ast::Expr *E) {
  if (const auto *Called = dyn_cast<ast::Call>(E))
    if (Definition *D = functionNamed(Called->Callee);
        D && !D->Checked.Binding && !canReturnAFunction(D->Checked, D->Facts))
      Diags.report(E->Loc, Diag::HandlerIsCalled, D->Checked.Name);
  if (Definition *D = functionNamed(ignoreParens(E)); D && !D->Checked.Binding)
    return functionValue(E->Loc, D->Checked, /*AsHandler=*/true);
  return checkNumber(E);
}

const Expr *Checker::checkBuffer(const ast::Expr *E, Form For, bool IsLast) {
  const Expr *Buffer = resolve(E);
  if (isa<Invalid>(Buffer))
    return Buffer;
  if (typeOf(Buffer) != Type::Array)
    return error(E->Loc, Diag::WrongArgument, "'" + infoOf(For).Spelling + "'",
                 describe(Type::Array), describe(typeOf(Buffer)));
  bool Receives = For == Form::I2CRead || (For == Form::I2CTransfer && IsLast);
  if (Receives)
    markWritten(*cast<VariableRef>(Buffer)->Var, E->Loc);
  return Receives ? Buffer : markRead(Buffer);
}

const Expr *Checker::checkSystem(const ast::System &E) {
  const FormInfo &Info = infoOf(E.Which);
  if (Info.Operands == "v")
    return checkInquiry(E);
  if (Info.Targets == FormTargets::Host && !Target.isHost())
    errorIfReachable(E.Loc, Diag::HostOnly, Info.Spelling, Target.Name);

  warnAboutGrouping(E, Diags);
  if (is_contained(
          {Form::Delay, Form::DelayMicros, Form::TimerOn, Form::Random},
          E.Which))
    for_each(E.Operands, [&](auto *O) { warnAboutWrappedLiteral(O); });
  if (E.Which == Form::PinOn)
    if (const auto *Edge = dyn_cast<ast::Name>(E.Operands[1]);
        Edge && Edge->Text == "HIGH")
      Diags.report(Edge->Loc, Diag::LevelAsEdge);

  if (E.Which == Form::SerialOpen && E.Operands.size() == 1)
    if (const auto *Rate = dyn_cast<ast::Number>(E.Operands[0]))
      return error(Rate->Loc, Diag::RateAsPort, Rate->Value);
  SmallVector<const Expr *> Operands;
  size_t AfterFirst = 0;
  for (auto [Position, Operand] : enumerate(E.Operands)) {
    char Letter = toLower(Info.Operands[E.Which == Form::Print ? 0 : Position]);
    if (Letter == 'i')
      Operands.push_back(checkItem(Operand, E.Which));
    else if (Letter == 'n')
      Operands.push_back(checkNumber(Operand));
    else if (Letter == 'f')
      Operands.push_back(checkHandler(Operand));
    else if (Letter == 'a')
      Operands.push_back(
          checkBuffer(Operand, E.Which, Position == Info.Operands.rfind('a')));
    else if (E.Which == Form::PutNumber)
      Operands.push_back(markWritten(require(Type::String, resolve(Operand))));
    else
      Operands.push_back(checkString(Operand));
    if (Position == 0)
      AfterFirst = Effects.size();
  }
  if (Info.Operands.starts_with('s'))
    Operands.front() = holdString(Operands.front(), AfterFirst);
  // Writing after the end of the text makes what lies between part of it.
  needs().StringBytes |= E.Which == Form::PutNumber && Operands.size() == 3;

  completeOperands(E, Operands);
  checkDevice(E);
  checkConstantOperands(E.Which, Operands);
  // The host's reset is a restart.
  if (E.Which == Form::WatchdogOn && Target.isHost())
    needs().Forms.set(static_cast<size_t>(Form::Restart));
  return makeSystem(E.Loc, formOnTarget(E.Which), Operands);
}

} // namespace biplanc::sema
