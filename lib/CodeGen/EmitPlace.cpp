//===- EmitPlace.cpp - Reading and writing variables and elements ---------===//

#include "CodeGen/FunctionEmitter.h"

using namespace llvm;

namespace biplanc::codegen {

Ref FunctionEmitter::variable(const sema::Variable &V) {
  if (V.IsShared && V.Holds == sema::Type::String)
    noteSharedString();
  Ref Place = V.isGlobal() ? ME.global(V) : Locals.at(&V);
  Place.Named = &V;
  return Place;
}

Ref FunctionEmitter::emitPlace(const sema::Expr *E) {
  if (const auto *Named = dyn_cast<sema::VariableRef>(E))
    return variable(*Named->Var);
  if (const auto *Entry = dyn_cast<sema::NumberEntry>(E))
    return checkedElementOf(ME.numberTable(), emitNumber(Entry->Index), E->Loc);
  if (const auto *Element = dyn_cast<sema::Element>(E)) {
    Value *Index = emitNumber(Element->Index);
    if (Element->Array->Lives != sema::Storage::EEPROM)
      return checkedElementOf(variable(*Element->Array), Index, E->Loc);
    checkBelow(Index, ME.number(Element->Array->Count), Demand::Index, E->Loc,
               Element->Array);
    return {.Start = Index, .InEEPROM = true};
  }
  const auto *Byte = cast<sema::StringByte>(E);
  Ref Buffer = emitWritableString(Byte->String);
  return checkedElementOf(Buffer, emitNumber(Byte->Index), E->Loc);
}

Ref FunctionEmitter::elementOf(const Ref &Array, Value *Index) {
  Value *Offset = B.CreateZExtOrTrunc(Index, ME.SizeTy);
  auto AddressAs = [&](Type *ElementTy) {
    return [&, ElementTy] {
      return B.CreateGEP(ElementTy, Array.Start, Offset, "",
                         GEPNoWrapFlags::noUnsignedWrap());
    };
  };
  Ref Element = Array;
  Element.Start =
      choose(Array.IsByte, AddressAs(ME.ByteTy), AddressAs(ME.NumberTy));
  return Element;
}

Ref FunctionEmitter::checkedElementOf(const Ref &Array, Value *Index,
                                      SourceLoc Loc) {
  checkBelow(Index, Array.Count, Demand::Index, Loc, Array.Named);
  return elementOf(Array, Index);
}

Value *FunctionEmitter::load(const Ref &Place) {
  if (Place.InEEPROM)
    return toNumber(callRuntime("hal_eeprom_read", Place.Start));
  auto LoadAs = [&](Type *Stored) {
    auto FromFlash = [&] {
      return B.CreateLoad(Stored, B.CreateAddrSpaceCast(
                                      Place.Start, B.getPtrTy(ME.FlashSpace)));
    };
    return choose(Place.InFlash, FromFlash, [&] {
      return loadFrom(Place.Start, Stored, Place.IsShared);
    });
  };
  return choose(
      Place.IsByte, [&] { return toNumber(LoadAs(ME.ByteTy)); },
      [&] { return LoadAs(ME.NumberTy); });
}

void FunctionEmitter::store(Value *Number, const Ref &Place) {
  if (Place.InEEPROM) {
    callRuntime("hal_eeprom_write", {Place.Start, Number});
    return;
  }
  auto StoreAs = [&](Type *Stored) {
    return [&, Stored] {
      return storeTo(Place.Start, B.CreateTrunc(Number, Stored),
                     Place.IsShared);
    };
  };
  choose(Place.IsByte, StoreAs(ME.ByteTy), StoreAs(ME.NumberTy));
}

void FunctionEmitter::clearArray(const Ref &Array) {
  Value *ElementSize =
      B.CreateSelect(Array.IsByte, ConstantInt::get(ME.SizeTy, 1),
                     ConstantInt::get(ME.SizeTy, ME.Opts.IntBits / 8));
  Value *Count = B.CreateZExtOrTrunc(Array.Count, ME.SizeTy);
  withHandlersHeld(Array.IsShared, [&] {
    return B.CreateMemSet(Array.Start, B.getInt8(0),
                          B.CreateMul(Count, ElementSize), Align(1),
                          Array.IsShared);
  });
}

} // namespace biplanc::codegen
