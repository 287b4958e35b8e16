//===- Tables.cpp - Laying out globals, strings and arrays ----------------===//

#include "Basic/Limits.h"
#include "Sema/Checker.h"

using namespace llvm;

namespace biplanc::sema {

static constexpr unsigned HostMemSize = 65536;

void Checker::declareArrays() {
  for (const ast::File &File : Syntax.Files) {
    for (const ast::Array &Written : File.Arrays) {
      Variable *Array =
          makeVariable(Written.Name, Written.Loc, Type::Array, Storage::Global);
      Array->OfBytes = Written.OfBytes;
      Array->Count = Written.Size ? 0 : Written.Values.size();
      Arrays.emplace_back(&Written, Array);
      NamedGlobals.push_back(Array);
      Globals.define(Written.Name, Written.Loc, Written.IsPrivate, *Array,
                     Diags);
    }
  }

  EEPROM = makeVariable("eeprom", {}, Type::Array, Storage::EEPROM);
  EEPROM->OfBytes = true;
  EEPROM->Count = Target.EEPROMSize;
  Memory = makeVariable("mem", {}, Type::Array, Storage::Global);
  Memory->OfBytes = true;
  Memory->Count = std::min<uint64_t>(
      Opts.MemSize.value_or(Target.isHost() ? HostMemSize : Target.RAMSize / 4),
      largestNumber() + 1);
}

void Checker::defineArrays() {
  Current =
      &Outside.emplace(Definition{Nobody, {}, Definitions.front().Choice, {}});
  for (auto [Written, Array] : Arrays)
    if (Written->Size)
      sizeArray(*Written, *Array);
  for (auto [Written, Array] : Arrays)
    fillArray(*Written, *Array);
  Current = nullptr;
}

void Checker::sizeArray(const ast::Array &Written, Variable &Array) {
  const Expr *Size = checkNumber(Written.Size);
  const auto *Known = dyn_cast<Constant>(Size);
  int64_t Most = std::min<uint64_t>(largestNumber(),
                                    limits::ArrayBytes /
                                        (Array.OfBytes ? 1 : Opts.IntBits / 8));
  if (Known && Known->Value > 0 && Known->Value <= Most)
    Array.Count = Known->Value;
  else if (!isa<Invalid>(Size))
    Diags.report(Written.Size->Loc, Diag::BadArraySize, Most);
}

void Checker::fillArray(const ast::Array &Written, Variable &Array) {
  SmallVector<const Expr *> Values;
  for (const ast::Expr *E : Written.Values) {
    const Expr *Value =
        requireConstant(Array.OfBytes ? checkNumber(E) : checkNumberOrIndex(E),
                        "an array's value");
    const auto *Known = dyn_cast<Constant>(Value);
    if (Array.OfBytes && !isa<Invalid>(Value) &&
        !(Known && isUInt<8>(Known->Value)))
      Diags.report(E->Loc, Diag::NotAByte);
    Values.push_back(Value);
  }
  uint64_t Room = std::min(Array.Count, largestNumber());
  if (Room && Values.size() > Room)
    Diags.report(Values[Room]->Loc, Diag::TooManyValues, Array.Name, Room);
  Array.Initial = Result.Nodes.copy(Values);
}

Variable *Checker::makeGlobal(const ast::Variable &Named) {
  Type Holds = Named.Name.starts_with(':') ? Type::String : Type::Number;
  return NamedGlobals.emplace_back(
      makeVariable(Named.Name, Named.Loc, Holds, Storage::Global));
}

void Checker::declareGlobals() {
  for (const ast::File &File : Syntax.Files)
    for (const ast::Variable *Private : File.PrivateVariables)
      Globals.define(Private->Name, Private->Loc, /*IsPrivate=*/true,
                     *makeGlobal(*Private), Diags);

  for (const Definition &D : Definitions) {
    for (const ast::Variable *Use : D.Facts.FreeVariables) {
      char Sigil = Use->Name.front();
      if ((Sigil != '@' && Sigil != ':' &&
           (Sigil != '$' || D.Choice.Year != Edition::Of2021)) ||
          Globals.find(Use->Name, Use->Loc))
        continue;
      Variable *V = makeGlobal(*Use);
      Globals.declare(Use->Name, Use->Loc, /*IsPrivate=*/false, *V);
      (Sigil == ':' ? Result.Strings : Result.Numbers).push_back(V);
    }
  }
  layOutTable(Result.Numbers, Opts.MaxVariables, "numeric globals",
              "--max-variables");
  layOutTable(Result.Strings, Opts.MaxStrings, "strings", "--max-strings");

  // On a board the table of strings is only as long as the program shows.
  Result.Numbers.resize(
      std::max<size_t>(Result.Numbers.size(), Opts.MaxVariables));
  if (Target.isHost())
    Result.Strings.resize(
        std::max<size_t>(Result.Strings.size(), Opts.MaxStrings));
}

void Checker::layOutTable(std::vector<Variable *> &Table, unsigned Size,
                          StringRef Contents, StringRef Option) {
  if (Table.size() > Size)
    Diags.report(Table[Size]->Loc, Diag::TableFull, Contents, Size, Option);

  // The order is the interpreter's, since programs compute with the indexes.
  std::ranges::sort(Table, {}, [&](const Variable *V) {
    return std::tuple(V->Name.front() == '$', ~V->Name.size(),
                      Syntax.Appearance.lookup(V->Name));
  });
  for (auto [Index, V] : enumerate(Table))
    V->Index = Index;
}

const Expr *Checker::constantEntry(const Constant &Index, SourceLoc Loc,
                                   Type Holds) {
  bool IsString = Holds == Type::String;
  unsigned Size = IsString ? Opts.MaxStrings : Opts.MaxVariables;
  if (Index.Value < 0 || Index.Value >= Size)
    return error(Index.Loc, Diag::IndexOutOfRange, Index.Value,
                 IsString ? "the table of strings" : "the table of numbers",
                 Size,
                 IsString ? "; --max-strings changes that"
                          : "; --max-variables changes that");

  std::vector<Variable *> &Table = IsString ? Result.Strings : Result.Numbers;
  Table.resize(std::max<size_t>(Table.size(), Index.Value + 1));
  Variable *&Entry = Table[Index.Value];
  if (!Entry) {
    Entry =
        makeVariable(Twine(IsString ? ":[" : "@[") + Twine(Index.Value) + "]",
                     Loc, Holds, Storage::Global);
    Entry->Index = Index.Value;
  }
  return refer(Loc, *Entry);
}

const Expr *Checker::checkTableEntry(const ast::TableEntry &E) {
  const Expr *Index = checkNumber(E.Index);
  const auto *Known = dyn_cast<Constant>(Index);
  switch (E.Of) {
  case ast::Table::Numbers:
    if (Known)
      return constantEntry(*Known, E.Loc, Type::Number);
    needs().NumberTable = true;
    return make<NumberEntry>(E.Loc, Index);
  case ast::Table::Strings:
    if (Known)
      return constantEntry(*Known, E.Loc, Type::String);
    needs().StringTable = true;
    return make<StringEntry>(E.Loc, Index);
  case ast::Table::Memory:
    if (!Memory->Loc)
      Memory->Loc = E.Loc;
    refer(E.Loc, *Memory);
    return makeElement(E.Loc, *Memory, Index);
  case ast::Table::EEPROM:
    if (!Target.EEPROMSize)
      errorIfReachable(E.Loc, Diag::NoSuchDevice, Target.Name, "EEPROM");
    return makeElement(E.Loc, *EEPROM, Index);
  case ast::Table::ProgramArguments:
    if (Known && Known->Value < 0)
      return error(Index->Loc, Diag::NegativeIndex, "args");
    return make<ProgramArgument>(E.Loc, Index);
  }
  llvm_unreachable("unknown table");
}

} // namespace biplanc::sema
