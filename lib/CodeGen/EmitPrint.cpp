//===- EmitPrint.cpp - The items of `print` and its kin -------------------===//

#include "CodeGen/FunctionEmitter.h"
#include "Sema/Walk.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace biplanc::codegen {

/// The text of an item that is the same on every run, if it has no 0 byte.
static std::optional<std::string> constantText(const sema::Expr *Item) {
  if (const auto *Literal = dyn_cast<sema::Literal>(Item))
    return Literal->Text.take_front(Literal->Text.find('\0')).str();
  if (const auto *Number = dyn_cast<sema::Constant>(Item))
    return std::to_string(Number->Value);
  const auto *S = dyn_cast<sema::System>(Item);
  if (S && S->Which == Form::ClearScreen)
    return "\x1B[1;1H\x1B[2J";
  if (S && S->Which == Form::Char)
    if (const auto *Code = dyn_cast<sema::Constant>(S->Operands.front()))
      if (char Byte = static_cast<char>(Code->Value))
        return std::string(1, Byte);
  return std::nullopt;
}

void FunctionEmitter::writeText(StringRef Text) {
  if (Text.size() == 1) {
    callRuntime("hal_console_write", B.getInt8(*Text.bytes_begin()));
  } else if (!Text.empty()) {
    Ref Literal = ME.literal(Text);
    callRuntime("bp_print_text", {Literal.Start, Literal.InFlash});
  }
}

std::function<void()> FunctionEmitter::evaluatePiece(const sema::Expr *Piece) {
  const auto *Call = dyn_cast<sema::Call>(Piece);
  if (!Call || Call->Callee->PrintedBy.empty())
    return [Text = emitString(Piece), this] {
      callRuntime("bp_print_text", {Text.Start, Text.InFlash});
    };

  SmallDenseMap<const sema::Variable *, Value *> Given;
  for (const sema::Argument &A : Call->Arguments)
    Given[A.Parameter] = emitNumber(A.Value);
  SmallVector<Value *> Arguments;
  for (const sema::Variable *Parameter : Call->Callee->Parameters)
    Arguments.push_back(Given.at(Parameter));
  return [=, this] { callRuntime(Call->Callee->PrintedBy, Arguments); };
}

std::function<void()> FunctionEmitter::evaluateItem(const sema::Expr *Item) {
  if (std::optional<std::string> Text = constantText(Item))
    return [=, this] { writeText(*Text); };

  if (sema::typeOf(Item) == sema::Type::String) {
    SaveAndRestore Long(InLongList, InLongList || isLongList(piecesOf(Item)));
    SmallVector<std::function<void()>> Writers;
    for (const sema::Expr *Piece : piecesOf(Item))
      Writers.push_back(evaluatePiece(Piece));
    return [Writers, IsLong = InLongList, this] {
      SaveAndRestore StillLong(InLongList, IsLong);
      for (const std::function<void()> &Write : Writers)
        Write();
    };
  }

  const auto *S = dyn_cast<sema::System>(Item);
  if (S && S->Which == Form::Char)
    return [Code = emitNumber(S->Operands[0]), this] {
      callRuntime("hal_console_write", Code);
    };
  if (S && S->Which == Form::Cursor) {
    Value *X = emitNumber(S->Operands[0]);
    Value *Y = emitNumber(S->Operands[1]);
    return [=, this] {
      writeText("\x1B[");
      callRuntime("bp_print_number", Y);
      writeText(";");
      callRuntime("bp_print_number", X);
      writeText("H");
    };
  }
  return [Number = emitNumber(Item), this] {
    callRuntime("bp_print_number", Number);
  };
}

/// Constant items in a row become one text, which takes one call.
void FunctionEmitter::emitPrint(sema::ExprList Items) {
  SaveAndRestore Long(InLongList, isLongList(Items));
  std::string Pending;
  for (const sema::Expr *Item : Items) {
    if (std::optional<std::string> Text = constantText(Item)) {
      Pending += *Text;
      continue;
    }
    writeText(std::exchange(Pending, {}));
    TemporariesInUse = 0;
    evaluateItem(Item)();
  }
  writeText(Pending);
}

/// The item is evaluated first, since that may print to the console.
void FunctionEmitter::emitRedirectedWrite(const sema::System &E) {
  bool ToSerial = E.Which == Form::SerialWrite;
  Value *Handle = ToSerial ? nullptr : emitNumber(E.Operands.front());
  std::function<void()> Write = evaluateItem(E.Operands.back());
  if (ToSerial)
    callRuntime("host_redirect_to_serial");
  else
    callRuntime("host_redirect_to_stream", Handle);
  Write();
  callRuntime("host_end_redirect");
  checkHost(E.Loc);
}

} // namespace biplanc::codegen
