//===- EmitString.cpp - Reading, joining and assigning strings ------------===//
//
// A string is read where it lies, and copied only where Sema has found that it
// could change in the meantime. Every buffer ends in a 0 that no index reaches,
// so text always has an end.
//
//===----------------------------------------------------------------------===//

#include "CodeGen/FunctionEmitter.h"
#include "Sema/Walk.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/Support/SaveAndRestore.h"

using namespace llvm;

namespace biplanc::codegen {

/// The expression whose own storage is read for \p String.
static const sema::Expr *skipUncopied(const sema::Expr *String) {
  const auto *Held = dyn_cast<sema::Snapshot>(String);
  return Held && !Held->NeedsCopy ? Held->String : String;
}

/// For a string whose text is used at once.
static const sema::Expr *skipSnapshot(const sema::Expr *String) {
  const auto *Held = dyn_cast<sema::Snapshot>(String);
  return Held ? Held->String : String;
}

static const sema::Variable *variableOf(const sema::Expr *E) {
  const auto *Named = dyn_cast<sema::VariableRef>(E);
  return Named ? Named->Var : nullptr;
}

static bool mayShareBuffer(const sema::Expr *Target, const sema::Expr *Piece) {
  Piece = skipUncopied(Piece);
  if (!isa<sema::VariableRef, sema::StringEntry>(Piece))
    return false;
  const sema::Variable *Written = variableOf(Target);
  const sema::Variable *Read = variableOf(Piece);
  if (Written && Written == Read)
    return true;
  auto IsPrivate = [](const sema::Variable *V) {
    return V && !V->isGlobal() && !V->IsLent && V->Passing != Mode::InOut;
  };
  auto IsGlobal = [](const sema::Variable *V) { return V && V->isGlobal(); };
  return !IsPrivate(Written) && !IsPrivate(Read) &&
         !(IsGlobal(Written) && IsGlobal(Read));
}

static std::optional<uint64_t> literalLength(const Ref &String) {
  StringRef Text;
  if (isa<Constant>(String.Start) && getConstantStringInfo(String.Start, Text))
    return Text.size();
  return std::nullopt;
}

Ref FunctionEmitter::temporaryString() {
  if (TemporariesInUse == TemporaryStrings.size())
    TemporaryStrings.push_back(createSlot(ME.StringTy, "text"));
  return ME.stringAt(TemporaryStrings[TemporariesInUse++]);
}

Ref FunctionEmitter::emitString(const sema::Expr *E) {
  E = skipUncopied(E);
  switch (E->Kind) {
  case sema::ExprKind::Literal:
    return ME.literal(cast<sema::Literal>(E)->Text);
  case sema::ExprKind::VariableRef:
    return variable(*variableOf(E));
  case sema::ExprKind::StringEntry:
    return stringEntry(emitNumber(cast<sema::StringEntry>(E)->Index),
                       /*ToWrite=*/false, E->Loc);
  case sema::ExprKind::ProgramArgument:
    return programArgument(
        emitArgumentPosition(*cast<sema::ProgramArgument>(E)));
  case sema::ExprKind::Call:
    return emitCall(*cast<sema::Call>(E));
  case sema::ExprKind::Snapshot:
    return snapshotOf(emitString(cast<sema::Snapshot>(E)->String), E->Loc);
  case sema::ExprKind::Join: {
    if (isLongList(piecesOf(E)))
      return emitLongJoin(piecesOf(E), E->Loc);
    SmallVector<Ref> Pieces = emitPieces(E);
    Ref Joined = temporaryString();
    storeText(Joined, Pieces, E->Loc);
    return Joined;
  }
  default:
    llvm_unreachable("not a string");
  }
}

/// A text that is in flash, or longer than a buffer, is none of the program's
/// variables, and is left where it is.
Ref FunctionEmitter::snapshotOf(Ref String, SourceLoc Loc) {
  Ref Copy = temporaryString();
  Value *CanChange = B.CreateAnd(B.CreateICmpULE(String.Count, Copy.Count),
                                 B.CreateNot(String.InFlash));
  String.Start = choose(
      CanChange,
      [&] {
        copyString(Copy, String, Loc);
        return Copy.Start;
      },
      [&] { return String.Start; });
  String.IsShared = false;
  return String;
}

/// Each piece is added as soon as it is known, so all can use the same
/// temporaries, and the length is checked once.
Ref FunctionEmitter::emitLongJoin(sema::ExprList Pieces, SourceLoc Loc) {
  SaveAndRestore Long(InLongList, true);
  Ref Joined = temporaryString();
  Value *Length = ConstantInt::get(ME.SizeTy, 0);
  for (const sema::Expr *Piece : Pieces) {
    SaveAndRestore Reused(TemporariesInUse);
    Ref Text = emitString(skipSnapshot(Piece));
    Length = callRuntime("bp_string_append_unless_full",
                         {Joined.Start, Length, Text.Start, Text.InFlash});
  }
  checkLength(Joined, Length, Loc);
  endText(Joined, Length);
  return Joined;
}

/// Gives the string in a buffer that nothing else refers to.
Ref FunctionEmitter::emitOwnedString(const sema::Expr *E) {
  E = skipSnapshot(E);
  Ref String = emitString(E);
  if (isa<sema::Call, sema::Join>(E))
    return String;
  Ref Copy = temporaryString();
  copyString(Copy, String, E->Loc);
  return Copy;
}

Ref FunctionEmitter::emitWritableString(const sema::Expr *E) {
  if (const auto *Entry = dyn_cast<sema::StringEntry>(E))
    return stringEntry(emitNumber(Entry->Index), /*ToWrite=*/true, E->Loc);
  return variable(*variableOf(E));
}

SmallVector<Ref> FunctionEmitter::emitPieces(const sema::Expr *E) {
  SaveAndRestore Long(InLongList, InLongList || isLongList(piecesOf(E)));
  SmallVector<Ref> Pieces;
  for (const sema::Expr *Piece : piecesOf(E))
    Pieces.push_back(emitString(Piece));
  return Pieces;
}

/// No index can reach further than the largest number.
Value *FunctionEmitter::readableCount(Value *Length) {
  if (ME.Opts.IntBits <= ME.SizeTy->getBitWidth())
    Length = B.CreateBinaryIntrinsic(
        Intrinsic::umin, Length,
        ConstantInt::get(ME.SizeTy, maxIntN(ME.Opts.IntBits)));
  return toNumber(Length);
}

/// Of text that C or the system owns, only the text itself may be read.
Ref FunctionEmitter::foreignString(Value *Start) {
  Ref Text = ME.stringAt(Start);
  Text.Count =
      readableCount(callRuntime("bp_text_length", {Start, Text.InFlash}));
  return Text;
}

Value *FunctionEmitter::emitLength(const Ref &Text) {
  if (std::optional<uint64_t> Known = literalLength(Text))
    return ConstantInt::get(ME.SizeTy, *Known, false, /*ImplicitTrunc=*/true);
  Value *Length = callRuntime("bp_text_length", {Text.Start, Text.InFlash});
  // Text ends within its count, unless that was cut to the largest number.
  auto *Known = dyn_cast<ConstantInt>(Text.Count);
  if (Known ? !Known->isMaxValue(/*IsSigned=*/true)
            : ME.Opts.IntBits > ME.SizeTy->getBitWidth())
    B.CreateAssumption(
        B.CreateICmpULE(Length, B.CreateZExtOrTrunc(Text.Count, ME.SizeTy)));
  return Length;
}

Value *FunctionEmitter::emitStringByte(const sema::StringByte &E) {
  Ref Text = emitString(E.String);
  Value *Index = emitNumber(E.Index);
  Value *Size = ME.number(ME.Program.StringSize);
  if (Text.Count == Size)
    return load(checkedElementOf(Text, Index, E.Loc));
  // A literal reads as if it filled a buffer.
  Value *IsInText = B.CreateICmpULT(Index, Text.Count);
  // The check below sees only the indexes that are past the text.
  if (ME.Log)
    check(B.CreateOr(IsInText, B.CreateICmpULT(Index, Size)),
          {Demand::Index, E.Loc, {Index, Size}, Text.Named});
  return choose(
      IsInText, [&] { return load(elementOf(Text, Index)); },
      [&] {
        checkBelow(Index, Size, Demand::Index, E.Loc, Text.Named);
        return ME.number(0);
      });
}

void FunctionEmitter::emitStringAssign(const sema::Assign &S) {
  const sema::Expr *Target = S.Target;
  const sema::Expr *Source = S.Value;
  Ref Buffer = emitWritableString(Target);
  if (const auto *Char = dyn_cast<sema::System>(Source))
    return appendByte(Buffer, emitNumber(Char->Operands[0]), Target->Loc);
  auto Store = [&](ArrayRef<Ref> Pieces) {
    storeText(Buffer, Pieces, Target->Loc, S.Op ? emitLength(Buffer) : nullptr);
  };
  if (isLongList(piecesOf(Source)))
    return Store(emitLongJoin(piecesOf(Source), Target->Loc));
  SmallVector<Ref> Pieces = emitPieces(Source);
  // The first piece can be copied onto itself, but would overwrite a later one.
  if (any_of(drop_begin(piecesOf(Source)), [&](const sema::Expr *Piece) {
        return mayShareBuffer(Target, Piece);
      })) {
    Ref Joined = temporaryString();
    storeText(Joined, Pieces, Target->Loc);
    return Store(Joined);
  }
  if (S.Op || Pieces.front().Start != Buffer.Start)
    return Store(Pieces);
  storeText(Buffer, ArrayRef(Pieces).drop_front(), Target->Loc,
            emitLength(Buffer));
}

void FunctionEmitter::appendByte(const Ref &Buffer, Value *Byte,
                                 SourceLoc Loc) {
  check(callRuntime("bp_string_append_byte",
                    {Buffer.Start, Byte, ME.flag(ME.Needed.StringBytes)}),
        {Demand::RoomForByte, Loc, {}, Buffer.Named});
}

/// Keeps the first \p Length bytes of the buffer, if that is given.
void FunctionEmitter::storeText(const Ref &Buffer, ArrayRef<Ref> Pieces,
                                SourceLoc Loc, Value *Length) {
  // An upper bound on the length, which often shows that no check is needed.
  uint64_t Longest = Length ? ME.Program.StringSize : 0;
  if (!Length)
    Length = ConstantInt::get(ME.SizeTy, 0);
  for (const Ref &Piece : Pieces) {
    std::optional<uint64_t> Known = literalLength(Piece);
    auto *Count = dyn_cast<ConstantInt>(Piece.Count);
    Longest += Count ? Count->getZExtValue() : ME.Program.StringSize + 1;
    if (Known && (!*Known || Longest <= ME.Program.StringSize)) {
      Value *Bytes = ConstantInt::get(ME.SizeTy, *Known);
      callRuntime("bp_text_copy", {elementOf(Buffer, Length).Start, Piece.Start,
                                   Piece.InFlash, Bytes});
      Length = B.CreateAdd(Length, Bytes);
      continue;
    }
    Length = callRuntime("bp_string_append",
                         {Buffer.Start, Length, Piece.Start, Piece.InFlash});
    if (Longest > ME.Program.StringSize)
      checkLength(Buffer, Length, Loc);
  }
  endText(Buffer, Length);
}

void FunctionEmitter::checkLength(const Ref &Buffer, Value *Length,
                                  SourceLoc Loc) {
  check(B.CreateICmpULE(Length,
                        ConstantInt::get(ME.SizeTy, ME.Program.StringSize)),
        {Demand::Length, Loc, {Length}, Buffer.Named});
}

void FunctionEmitter::endText(const Ref &Buffer, Value *Length) {
  if (ME.Needed.StringBytes)
    callRuntime("bp_string_clear_from", {Buffer.Start, Length});
  else
    store(ME.number(0), elementOf(Buffer, Length));
}

void FunctionEmitter::clearString(const Ref &Buffer) {
  endText(Buffer, ConstantInt::get(ME.SizeTy, 0));
}

void FunctionEmitter::copyString(const Ref &Buffer, const Ref &Source,
                                 SourceLoc Loc) {
  if (!ME.Needed.StringBytes)
    return storeText(Buffer, Source, Loc);
  check(B.CreateICmpULE(Source.Count, Buffer.Count),
        {Demand::Length, Loc, {Source.Count}, Buffer.Named});
  callRuntime("bp_text_copy",
              {Buffer.Start, Source.Start, Source.InFlash, Source.Count});
  endText(Buffer, Source.Count);
}

} // namespace biplanc::codegen
