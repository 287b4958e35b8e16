//===- ModuleEmitter.h - What all of a program's functions share -*- C++ -*-==//
//
// Symbols have a prefix with a dot in it, which keeps them apart from C's:
// fn.NAME, var.NAME, str.NAME and array.NAME.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_CODEGEN_MODULEEMITTER_H
#define BIPLANC_CODEGEN_MODULEEMITTER_H

#include "CodeGen/CheckLog.h"
#include "CodeGen/CodeGen.h"
#include "CodeGen/DebugInfo.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"

namespace biplanc::codegen {

/// Where a number, a string or an array is kept. The flags are constants except
/// behind a parameter, and there the optimiser usually finds them out.
struct Ref {
  llvm::Value *Start = nullptr;
  /// The elements of an array, or the bytes that may be read of a string.
  llvm::Value *Count = nullptr;
  llvm::Value *IsByte = nullptr;
  /// Whether Start has to be read with AVR's instructions for flash.
  llvm::Value *InFlash = nullptr;
  /// With a handler.
  bool IsShared = false;
  /// Start is then an index.
  bool InEEPROM = false;
  /// The variable that it is, or is a part of, if it was reached by name.
  const sema::Variable *Named = nullptr;
};

/// What a run-time check is about.
struct Test {
  Demand Wanted;
  SourceLoc Loc;
  /// As Demands.def has them. A null holds a place.
  llvm::SmallVector<llvm::Value *, 2> Watched = {};
  const sema::Variable *Within = nullptr;
};

/// An argument: a number, or else where its value is.
struct Operand : Ref {
  llvm::Value *Number = nullptr;
};

/// One of the IR arguments that an Operand is passed as.
struct OperandPart {
  llvm::Value *Operand::*Member;
  llvm::Type *Type;
  llvm::StringRef Suffix;
};

class ModuleEmitter {
public:
  ModuleEmitter(llvm::Module &M, const sema::Program &Program,
                const SourceManager &Sources, const Board &Target,
                const Options &Opts, const llvm::Module &Runtime,
                CheckLog *Log);

  void emit();

  llvm::Module &M;
  llvm::LLVMContext &Context;
  const sema::Program &Program;
  const sema::Needs &Needed;
  const SourceManager &Sources;
  const Board &Target;
  const Options &Opts;
  /// Null unless the program is for the prover.
  CheckLog *const Log;

  llvm::IntegerType *const NumberTy;
  llvm::IntegerType *const ByteTy;
  llvm::IntegerType *const FlagTy;
  llvm::IntegerType *const SizeTy;
  llvm::PointerType *const PointerTy;
  /// The address space of constants: 0, except on AVR.
  const unsigned FlashSpace;
  llvm::ArrayType *const StringTy;

  /// Null without -g.
  std::unique_ptr<DebugInfo> Debug;

  llvm::ConstantInt *number(int64_t Value) const;
  llvm::ConstantInt *flag(bool Value) const;

  llvm::Function *runtime(llvm::StringRef Name);
  llvm::Function *createFunction(llvm::FunctionType *Type,
                                 const llvm::Twine &Name);

  // Globals.cpp

  Ref numberAt(llvm::Value *Address) const;
  Ref stringAt(llvm::Value *Buffer) const;
  Ref global(const sema::Variable &V);
  Ref literal(llvm::StringRef Text);
  /// Puts \p Elements, an array, in flash.
  Ref constantArray(llvm::Constant *Elements, const llvm::Twine &Name);
  /// Gives a constant that is named \p Name, making it on first use.
  llvm::GlobalVariable *
  flashTable(llvm::StringRef Name,
             llvm::function_ref<llvm::Constant *()> MakeValue);
  /// Gives a variable that starts at 0, making it on first use.
  llvm::GlobalVariable *variable(const llvm::Twine &Name, llvm::Type *Type);
  Ref numberTable();
  llvm::GlobalVariable *stringTable();
  llvm::ConstantInt *constantValue(const sema::Expr *E) const;
  /// Null for a function that is not in the table.
  llvm::ConstantInt *valueOf(const sema::Function &F) const;

  /// Each variable, with the value that it has when the program starts.
  llvm::MapVector<llvm::GlobalVariable *, llvm::Constant *> StartingValues;

  // Signatures.cpp

  llvm::SmallVector<OperandPart, 4> partsOf(const sema::Variable &Parameter);
  /// A function's parameters, and then its `_args`.
  static llvm::SmallVector<const sema::Variable *>
  parametersOf(const sema::Function &F);
  llvm::Function *function(const sema::Function &F);
  /// The symbol by which C knows an `extern` or exported function.
  llvm::Function *cFunction(const sema::Function &F);
  /// The one type of all that the function table holds.
  llvm::FunctionType *valueCallType() const;
  unsigned mostValueArguments() const;
  bool valueCallsPassCount() const { return Needed.ValueCallSizes.size() > 1; }
  bool valueCallsPassSite() const;
  llvm::Attribute siteAttribute() const;

  /// Null unless the program calls a value.
  llvm::GlobalVariable *FunctionTable = nullptr;

private:
  void emitFunctionTable();
  llvm::Constant *initialValue(const sema::Variable &V, llvm::Type *Type) const;
  llvm::GlobalVariable *defineVariable(const llvm::Twine &Name,
                                       llvm::Constant *Initial);
  llvm::GlobalVariable *defineConstant(const llvm::Twine &Name,
                                       llvm::Constant *Value);
  Ref constantAt(llvm::GlobalVariable *Array, uint64_t Count) const;
  Ref defineGlobal(const sema::Variable &V);

  const llvm::Module &Runtime;
  llvm::DenseMap<const sema::Variable *, Ref> Globals;
  llvm::DenseMap<const sema::Function *, llvm::Function *> Functions;
  llvm::StringMap<llvm::GlobalVariable *> Literals;
  /// The numbers that stand for functions, and the indexes of literals.
  llvm::DenseMap<const sema::Function *, int64_t> FunctionValues;
  llvm::StringMap<int64_t> LiteralIndexes;
};

} // namespace biplanc::codegen

#endif
