//===- DebugInfo.cpp - DWARF for lines and variables ----------------------===//

#include "CodeGen/DebugInfo.h"
#include "CodeGen/CodeGen.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/FileSystem.h"

using namespace llvm;

namespace biplanc::codegen {

static StringRef nameOf(const sema::Variable &V) {
  return StringRef(V.Name).ltrim("@$#:");
}

DebugInfo::DebugInfo(Module &M, const SourceManager &Sources,
                     const Options &Opts, unsigned StringSize)
    : M(M), Sources(Sources), IsOptimised(Opts.Level != OptLevel::O0),
      StringSize(StringSize), Builder(M),
      Unit(Builder.createCompileUnit(DISourceLanguageName(dwarf::DW_LANG_C99),
                                     fileOf({Sources.text(0).data()}),
                                     "biplanc", IsOptimised, "", 0)),
      NumberTy(Builder.createBasicType("number", Opts.IntBits,
                                       dwarf::DW_ATE_signed)) {
  M.addModuleFlag(Module::Warning, "Debug Info Version",
                  DEBUG_METADATA_VERSION);
  M.addModuleFlag(Module::Max, "Dwarf Version", 4);
}

DIFile *DebugInfo::fileOf(SourceLoc Loc) {
  SmallString<128> Folder;
  std::ignore = sys::fs::current_path(Folder);
  return Builder.createFile(
      Sources.path(Sources.fileOf(Sources.outermost(Loc))), Folder);
}

unsigned DebugInfo::lineOf(SourceLoc Loc) const {
  return Sources.lineOf(Sources.outermost(Loc));
}

DILocation *DebugInfo::locationOf(SourceLoc Loc, DILocalScope *Scope) const {
  return DILocation::get(M.getContext(), lineOf(Loc), 0, Scope);
}

DIType *DebugInfo::typeOf(const sema::Variable &V, DIVariable *Count) {
  if (V.Holds == sema::Type::Number)
    return NumberTy;
  bool IsString = V.Holds == sema::Type::String;
  DIType *Element = NumberTy;
  if (IsString)
    Element = Builder.createBasicType("char", 8, dwarf::DW_ATE_unsigned_char);
  else if (V.OfBytes)
    Element = Builder.createBasicType("byte", 8, dwarf::DW_ATE_unsigned);

  uint64_t Fixed = IsString ? StringSize + 1 : V.Count;
  Metadata *Range =
      Count ? Builder.getOrCreateSubrange(0, Count)
            : Builder.getOrCreateSubrange(0, static_cast<int64_t>(Fixed));
  return Builder.createArrayType(Count ? 0 : Fixed * Element->getSizeInBits(),
                                 0, Element, Builder.getOrCreateArray(Range));
}

DILocalScope *DebugInfo::describeFunction(const sema::Function &F,
                                          Function &Fn) {
  Metadata *Returned = F.Returns == sema::Type::Number ? NumberTy : nullptr;
  DISubprogram *Scope = Builder.createFunction(
      Unit, F.Name.empty() ? "program" : F.Name, "", fileOf(F.Loc),
      lineOf(F.Loc),
      Builder.createSubroutineType(Builder.getOrCreateTypeArray(Returned)),
      lineOf(F.Loc), DINode::FlagZero,
      DISubprogram::toSPFlags(/*IsLocalToUnit=*/true, /*IsDefinition=*/true,
                              IsOptimised));
  Fn.setSubprogram(Scope);
  return Scope;
}

DILocalScope *DebugInfo::describeBlock(SourceLoc Loc, DILocalScope *Outer) {
  return Builder.createLexicalBlock(Outer, fileOf(Loc), lineOf(Loc), 0);
}

void DebugInfo::describeGlobal(const sema::Variable &V, Value *Address) {
  APInt Offset(M.getDataLayout().getIndexTypeSizeInBits(Address->getType()), 0);
  auto *G = cast<GlobalVariable>(Address->stripAndAccumulateConstantOffsets(
      M.getDataLayout(), Offset, /*AllowNonInbounds=*/true));
  // A string that is never written is an empty literal.
  if (G->isConstant() && V.Holds == sema::Type::String)
    return;
  SmallVector<uint64_t> Path;
  DIExpression::appendOffset(Path, static_cast<int64_t>(Offset.getZExtValue()));
  G->addDebugInfo(Builder.createGlobalVariableExpression(
      Unit, nameOf(V), "", fileOf(V.Loc), lineOf(V.Loc), typeOf(V),
      /*IsLocalToUnit=*/false, /*isDefined=*/true,
      Builder.createExpression(Path)));
}

void DebugInfo::describeLocal(const sema::Variable &V, unsigned Position,
                              Slots Where, DILocalScope *Scope,
                              BasicBlock *Block) {
  DIFile *File = fileOf(V.Loc);
  unsigned Line = lineOf(V.Loc);
  auto Declare = [&](DILocalVariable *Described, Value *Slot, bool IsIndirect) {
    SmallVector<uint64_t> Path;
    // AVR's frame starts one byte above its pointer, which LLVM forgets here.
    DIExpression::appendOffset(Path,
                               M.getTargetTriple().getArch() == Triple::avr);
    if (IsIndirect)
      Path.push_back(dwarf::DW_OP_deref);
    Builder.insertDeclare(Slot, Described, Builder.createExpression(Path),
                          locationOf(V.Loc, Scope), Block);
  };

  DILocalVariable *Count = nullptr;
  if (Where.Count) {
    Count = Builder.createAutoVariable(Scope, (nameOf(V) + ".size").str(), File,
                                       Line, NumberTy, /*AlwaysPreserve=*/false,
                                       DINode::FlagArtificial);
    Declare(Count, Where.Count, /*IsIndirect=*/false);
  }
  DIType *Type = typeOf(V, Count);
  Declare(Position
              ? Builder.createParameterVariable(Scope, nameOf(V), Position,
                                                File, Line, Type)
              : Builder.createAutoVariable(Scope, nameOf(V), File, Line, Type),
          Where.Own, Where.IsIndirect);
}

void DebugInfo::finish() { Builder.finalize(); }

void completeDebugInfo(Module &M) {
  DICompileUnit *Unit = *M.debug_compile_units_begin();
  DIBuilder Builder(M, /*AllowUnresolved=*/true, Unit);
  for (Function &F : M) {
    if (F.isDeclaration())
      continue;
    if (!F.getSubprogram())
      F.setSubprogram(Builder.createFunction(
          Unit, F.getName(), "", nullptr, 0,
          Builder.createSubroutineType(Builder.getOrCreateTypeArray({})), 0,
          DINode::FlagArtificial, DISubprogram::SPFlagDefinition));
    for (Instruction &I : instructions(F))
      if (isa<CallBase>(I) && !I.getDebugLoc())
        I.setDebugLoc(DILocation::get(M.getContext(), 0, 0, F.getSubprogram()));
  }
  Builder.finalize();
}

} // namespace biplanc::codegen
