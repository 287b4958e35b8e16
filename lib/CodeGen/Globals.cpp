//===- Globals.cpp - The storage of globals, tables and literals ----------===//
//
// Globals are laid out as a table only in a program that computes an index into
// it. Otherwise each is a variable of its own, which LLVM can reason about.
//
//===----------------------------------------------------------------------===//

#include "CodeGen/ModuleEmitter.h"

using namespace llvm;

namespace biplanc::codegen {

GlobalVariable *ModuleEmitter::defineVariable(const Twine &Name,
                                              Constant *Initial) {
  auto *G = new GlobalVariable(M, Initial->getType(), /*isConstant=*/false,
                               GlobalValue::InternalLinkage, Initial, Name);
  StartingValues[G] = Initial;
  return G;
}

GlobalVariable *ModuleEmitter::defineConstant(const Twine &Name,
                                              Constant *Value) {
  auto *G = new GlobalVariable(
      M, Value->getType(), /*isConstant=*/true, GlobalValue::InternalLinkage,
      Value, Name, nullptr, GlobalValue::NotThreadLocal, FlashSpace);
  G->setUnnamedAddr(GlobalValue::UnnamedAddr::Global);
  G->setAlignment(M.getDataLayout().getABITypeAlign(Value->getType()));
  return G;
}

GlobalVariable *ModuleEmitter::variable(const Twine &Name, Type *Type) {
  GlobalVariable *G = M.getNamedGlobal(Name.str());
  return G ? G : defineVariable(Name, Constant::getNullValue(Type));
}

GlobalVariable *
ModuleEmitter::flashTable(StringRef Name,
                          function_ref<Constant *()> MakeValue) {
  GlobalVariable *G = M.getNamedGlobal(Name);
  return G ? G : defineConstant(Name, MakeValue());
}

Ref ModuleEmitter::numberAt(Value *Address) const {
  return {Address, number(1), flag(false), flag(false)};
}

Ref ModuleEmitter::stringAt(Value *Buffer) const {
  return {Buffer, number(Program.StringSize), flag(true), flag(false)};
}

Ref ModuleEmitter::constantAt(GlobalVariable *Array, uint64_t Count) const {
  // No index can reach further than the largest number.
  Count = std::min<uint64_t>(Count, maxIntN(Opts.IntBits));
  return {ConstantExpr::getPointerCast(Array, PointerTy), number(Count),
          flag(Array->getValueType()->getArrayElementType() == ByteTy),
          flag(FlashSpace != 0)};
}

Ref ModuleEmitter::constantArray(Constant *Elements, const Twine &Name) {
  return constantAt(defineConstant(Name, Elements),
                    Elements->getType()->getArrayNumElements());
}

Ref ModuleEmitter::literal(StringRef Text) {
  GlobalVariable *&G = Literals[Text];
  if (!G)
    G = defineConstant("text." + Twine(Literals.size()),
                       ConstantDataArray::getString(Context, Text));
  return constantAt(G, Text.size());
}

ConstantInt *ModuleEmitter::constantValue(const sema::Expr *E) const {
  if (const auto *Value = dyn_cast<sema::FunctionValue>(E))
    return number(FunctionValues.at(Value->Named));
  if (const auto *Index = dyn_cast<sema::IndexOf>(E))
    return number(LiteralIndexes.at(cast<sema::Literal>(Index->Entry)->Text));
  return number(cast<sema::Constant>(E)->Value);
}

ConstantInt *ModuleEmitter::valueOf(const sema::Function &F) const {
  int64_t Value = FunctionValues.lookup(&F);
  return Value ? number(Value) : nullptr;
}

Constant *ModuleEmitter::initialValue(const sema::Variable &V,
                                      Type *Type) const {
  if (V.Initial.empty())
    return Constant::getNullValue(Type);
  auto *ArrayTy = dyn_cast<ArrayType>(Type);
  if (!ArrayTy)
    return constantValue(V.Initial.front());

  llvm::Type *ElementTy = ArrayTy->getElementType();
  SmallVector<Constant *> Elements(V.Count, Constant::getNullValue(ElementTy));
  for (auto [Element, Value] : zip(Elements, V.Initial))
    Element = ConstantExpr::getTruncOrBitCast(constantValue(Value), ElementTy);
  return ConstantArray::get(ArrayTy, Elements);
}

Ref ModuleEmitter::numberTable() {
  GlobalVariable *Table = M.getNamedGlobal("table.numbers");
  if (!Table) {
    SmallVector<Constant *> Entries;
    for (const sema::Variable *V : Program.Numbers)
      Entries.push_back(V ? initialValue(*V, NumberTy) : number(0));
    auto *Type = ArrayType::get(NumberTy, Entries.size());
    Table = defineVariable("table.numbers", ConstantArray::get(Type, Entries));
  }
  return {Table, number(Program.Numbers.size()), flag(false), flag(false),
          Program.Devices.NumberTableIsShared};
}

GlobalVariable *ModuleEmitter::stringTable() {
  return variable("table.strings",
                  ArrayType::get(StringTy, Program.Strings.size()));
}

Ref ModuleEmitter::defineGlobal(const sema::Variable &V) {
  StringRef Name = StringRef(V.Name).ltrim("@:");
  auto Entry = [&](Value *Table, Type *EntryTy) {
    return ConstantExpr::getInBoundsGetElementPtr(
        EntryTy, cast<Constant>(Table), ConstantInt::get(SizeTy, *V.Index));
  };

  if (V.Holds == sema::Type::Number) {
    if (V.Index && Needed.NumberTable)
      return numberAt(Entry(numberTable().Start, NumberTy));
    return numberAt(defineVariable("var." + Name, initialValue(V, NumberTy)));
  }
  if (V.Holds == sema::Type::String) {
    if (V.Index && Needed.StringTable)
      return stringAt(Entry(stringTable(), StringTy));
    return V.IsWritten || V.IsLent ? stringAt(variable("str." + Name, StringTy))
                                   : literal("");
  }
  Constant *Elements =
      initialValue(V, ArrayType::get(V.OfBytes ? ByteTy : NumberTy, V.Count));
  if (!V.IsWritten && !Target.isHost())
    return constantArray(Elements, "array." + Name);
  return {defineVariable("array." + Name, Elements), number(V.Count),
          flag(V.OfBytes), flag(false)};
}

Ref ModuleEmitter::global(const sema::Variable &V) {
  auto [It, IsNew] = Globals.try_emplace(&V);
  if (IsNew) {
    It->second = defineGlobal(V);
    It->second.IsShared = V.IsShared;
    if (Debug)
      Debug->describeGlobal(V, It->second.Start);
  }
  return It->second;
}

} // namespace biplanc::codegen
