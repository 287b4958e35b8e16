//===- MemoryItems.cpp - What takes an image's room -----------------------===//

#include "Backend/Stages.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"
#include "llvm/Object/ELFObjectFile.h"

using namespace llvm;
using namespace llvm::object;

namespace biplanc::backend {

static constexpr StringRef MainProgram = "the main program";

std::string displayName(StringRef Symbol) {
  // The main program is usually inlined into start-up.
  if (is_contained(
          {"program.main", "bp_program", "run_program", "hal_start", "start"},
          Symbol))
    return MainProgram.str();
  if (Symbol.consume_front("handler."))
    return "interrupt " + Symbol.str();
  if (Symbol.starts_with(avr::OutlinedPrefix))
    return "shared instructions";
  // The first two only lead to the function.
  for (StringRef Prefix : {"trampoline.", "value.", "fn."})
    Symbol.consume_front(Prefix);
  // A copy for a constant pin has a number.
  auto [Original, Suffix] = Symbol.rsplit('.');
  return (all_of(Suffix, isDigit) ? Original : Symbol).str();
}

static std::string quote(StringRef Text) {
  constexpr size_t ShownBytes = 24;
  std::string Quoted;
  raw_string_ostream OS(Quoted);
  OS << '"';
  OS.write_escaped(Text.take_front(ShownBytes), /*UseHexEscapes=*/true);
  OS << (Text.size() > ShownBytes ? "\"..." : "\"");
  return Quoted;
}

/// CodeGen/ModuleEmitter.h has the symbols' prefixes. The optimiser may add a
/// number to the parts of what it splits.
static MemoryItem describeVariable(StringRef Symbol, const GlobalValue *G) {
  auto [Prefix, Rest] = Symbol.split('.');
  std::string Name = Rest.split('.').first.str();
  if (!G || G->isDeclaration() || isa<Function>(G))
    return {Symbol.str(), "runtime"};
  if (Symbol == avr::MainFrameName)
    return {"the main program's frame", "runtime"};
  if (Prefix == "str")
    return {":" + Name, "string"};
  if (Prefix == "text") {
    // An empty text is all zeros, which LLVM keeps in another form.
    const auto *Text =
        dyn_cast<ConstantDataArray>(cast<GlobalVariable>(G)->getInitializer());
    return {quote(Text ? Text->getRawDataValues().drop_back() : ""), "text"};
  }

  MemoryItem Item = {Symbol.str(), "runtime"};
  if (Prefix == "var")
    Item = {Name.starts_with('$') ? Name : "@" + Name, "variable"};
  else if (Prefix == "array")
    Item = {Name == "mem" ? Name : "@" + Name, "array"};
  else if (Prefix == "table")
    Item = {"the table of " + Name, "table"};
  Type *Stored = G->getValueType();
  if (Stored->isArrayTy())
    Stored = Stored->getArrayElementType();
  if (Item.Kind != "runtime" && Stored->isIntegerTy())
    Item.Bits = alignTo(Stored->getIntegerBitWidth(), 8);
  return Item;
}

static MemoryItem describeSymbol(const ELFSymbolRef &Symbol,
                                 const ELFSectionRef &Section, const Module &M,
                                 const StackBound &Stack,
                                 const sema::Program &Program) {
  StringRef Name = cantFail(Symbol.getName());
  MemoryItem Item = describeVariable(Name, M.getNamedValue(Name));
  if (auto Depth = Stack.OfFunction.find(Name);
      Depth != Stack.OfFunction.end()) {
    Item.Name = displayName(Name);
    Item.Stack = Depth->second;
    // Only the program's own symbols have a dot, and those that it gives to C.
    auto IsNamed = [&](const sema::Function *F) {
      return F->Name == Item.Name &&
             (Name.contains('.') || F->Link != Linkage::Internal);
    };
    if (Item.Name == MainProgram || any_of(Program.Functions, IsNamed))
      Item.Kind = "function";
  }
  Item.Flash = Section.isBSS() ? 0 : Symbol.getSize();
  Item.RAM = Section.isBSS() || cantFail(Section.getName()) == ".data"
                 ? Symbol.getSize()
                 : 0;
  return Item;
}

using ItemsByName =
    MapVector<std::pair<StringRef, std::string>, MemoryItem,
              std::map<std::pair<StringRef, std::string>, unsigned>>;

static void addItem(ItemsByName &Items, const MemoryItem &Item) {
  auto [It, IsNew] = Items.try_emplace({Item.Kind, Item.Name}, Item);
  if (IsNew)
    return;
  It->second.Flash += Item.Flash;
  It->second.RAM += Item.RAM;
  It->second.Stack = std::max(It->second.Stack, Item.Stack);
  It->second.Bits = std::max(It->second.Bits, Item.Bits);
}

static void addWhatTakesNoRoom(ItemsByName &Items,
                               const StringMap<unsigned> &Widths,
                               const Job &J) {
  const sema::Program &Program = J.Program;
  for (const sema::Function *F : Program.Functions)
    if (F->Link != Linkage::Extern)
      addItem(Items,
              {.Name = F->Name.str(), .Kind = "function", .Remark = "inlined"});
  auto WidthInRegisters = [&](const sema::Variable &V) {
    auto Found = Widths.find(("var." + StringRef(V.Name).ltrim('@')).str());
    return Found == Widths.end() ? J.Opts.IntBits : Found->second;
  };
  for (const sema::Variable *V : Program.Needed.Globals) {
    bool IsString = V->Holds == sema::Type::String;
    bool InTable = V->Index && (IsString ? Program.Needed.StringTable
                                         : Program.Needed.NumberTable);
    StringRef Kind = V->Holds == sema::Type::Array ? "array" : "variable";
    MemoryItem Item = {V->Name, IsString ? "string" : Kind};
    if (Items.contains({Item.Kind, Item.Name}))
      continue;
    Item.Remark = InTable ? "in its table" : "in registers, or constant";
    if (V->Holds == sema::Type::Number)
      Item.Bits = InTable ? Items.lookup({"table", "the table of numbers"}).Bits
                          : WidthInRegisters(*V);
    addItem(Items, Item);
  }
}

Error listItems(MemoryUse &Used, StringRef ELF, const Module &M,
                const StringMap<unsigned> &Widths, const Job &J) {
  auto File = openImage(ELF);
  if (!File)
    return File.takeError();
  // By address, to pass over a second name for the same bytes.
  std::multimap<uint64_t, ELFSymbolRef> Symbols;
  for (ELFSymbolRef Symbol : (*File)->symbols())
    if (Symbol.getSize() && Symbol.getELFType() != ELF::STT_TLS &&
        cantFail(Symbol.getSection()) != (*File)->section_end())
      Symbols.emplace(cantFail(Symbol.getAddress()), Symbol);

  ItemsByName Items;
  MemoryItem Rest = {"vectors, padding and the rest", "runtime", Used.Flash,
                     Used.Variables};
  uint64_t Covered = 0;
  for (const auto &[Address, Symbol] : Symbols) {
    if (Address < Covered)
      continue;
    Covered = Address + Symbol.getSize();
    MemoryItem Item = describeSymbol(Symbol, *cantFail(Symbol.getSection()), M,
                                     Used.Stack, J.Program);
    Rest.Flash -= Item.Flash;
    Rest.RAM -= Item.RAM;
    addItem(Items, Item);
  }
  addItem(Items, Rest);
  addWhatTakesNoRoom(Items, Widths, J);

  append_range(Used.Items, Items.values());
  std::ranges::sort(Used.Items, {}, [](const MemoryItem &Item) {
    return std::pair(~(Item.Flash + Item.RAM), StringRef(Item.Name));
  });
  return Error::success();
}

} // namespace biplanc::backend
