//===- CheckDecl.cpp - Checking the headings of functions -----------------===//

#include "Sema/Checker.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSwitch.h"

using namespace llvm;

namespace biplanc::sema {

/// As a C compiler knows `printf`, biplanc knows these of text.biplan.
static StringRef printerOf(StringRef LibraryFunction) {
  return StringSwitch<StringRef>(LibraryFunction)
      .Case("binary", "bp_print_binary")
      .Case("character", "bp_print_character")
      .Case("decimal", "bp_print_decimal")
      .Case("hex", "bp_print_hex")
      .Default("");
}

void Checker::declareFunctions() {
  auto Define = [&](const ast::Function &Written,
                    const ast::File &File) -> Definition & {
    Function &F = Result.OwnedFunctions.emplace_back();
    F.Name = Written.Name;
    F.Loc = Written.Loc;
    F.Link = Written.Link;
    F.IsPrivate = Written.IsPrivate;
    F.IsLibrary = Sources.isInLibrary(F.Loc);
    if (F.IsLibrary && !F.IsPrivate)
      F.PrintedBy = printerOf(F.Name);
    return Definitions.emplace_back(
        Definition{F, Written, File.Choice, surveyFunction(Written)});
  };

  ast::Function Main;
  Main.Loc = {Sources.text(0).data()};
  Main.Body = Syntax.Main;
  Main.Returns = ResultKind::Nothing;
  Result.Main = &Define(Main, Syntax.Files.front()).Checked;

  for (const ast::File &File : Syntax.Files) {
    for (const ast::Function &Written : File.Functions) {
      Definition &D = Define(Written, File);
      if (!Written.Name.empty())
        Functions.define(Written.Name, Written.Loc, Written.IsPrivate, D,
                         Diags);
    }
  }
}

Checker::Definition *Checker::functionNamed(const ast::Expr *E) const {
  const auto *Name = dyn_cast<ast::Name>(E);
  return Name ? Functions.lookup(Name->Text, Name->Loc) : nullptr;
}

/// Asks \p GivesString about the callees whose results decide the matter.
static bool isString(const ast::Expr *E,
                     function_ref<bool(const ast::Expr *)> GivesString) {
  E = ignoreParens(E);
  if (const auto *V = dyn_cast<ast::Variable>(E))
    return V->Name.starts_with(':');
  if (const auto *Entry = dyn_cast<ast::TableEntry>(E))
    return Entry->Of == ast::Table::Strings ||
           Entry->Of == ast::Table::ProgramArguments;
  if (const auto *Sum = dyn_cast<ast::Binary>(E))
    return Sum->Op == BinaryOp::Add && (isString(Sum->Right, GivesString) ||
                                        isString(Sum->Left, GivesString));
  if (const auto *Call = dyn_cast<ast::Call>(E))
    return GivesString(Call->Callee);
  return isa<ast::String>(E);
}

bool Checker::looksLikeString(const ast::Expr *E) const {
  return isString(E, [&](const ast::Expr *Name) {
    const Definition *Callee = functionNamed(Name);
    return Callee && Callee->Checked.Returns == Type::String;
  });
}

void Checker::inferResults() {
  static constexpr std::array Types = {Type::Number, Type::String,
                                       Type::Nothing};
  for (Definition &D : Definitions)
    D.Checked.Returns = Types[static_cast<size_t>(
        D.Written.Returns.value_or(ResultKind::Number))];

  // A function that returns another's result is of the same kind.
  SetVector<Function *> GiveStrings;
  DenseMap<const Function *, SmallVector<Function *, 2>> ReturnedBy;
  for (Definition &D : Definitions) {
    auto NoteCall = [&](const ast::Expr *Name) {
      if (const Definition *Callee = functionNamed(Name))
        ReturnedBy[&Callee->Checked].push_back(&D.Checked);
      return false;
    };
    if (D.Written.Returns
            ? D.Checked.Returns == Type::String
            : any_of(D.Facts.ReturnedValues,
                     [&](const ast::Expr *E) { return isString(E, NoteCall); }))
      GiveStrings.insert(&D.Checked);
  }
  for (size_t Next = 0; Next < GiveStrings.size(); ++Next) {
    GiveStrings[Next]->Returns = Type::String;
    GiveStrings.insert_range(ReturnedBy.lookup(GiveStrings[Next]));
  }
}

Variable *Checker::declareLocal(const ast::Parameter &P, Storage Lives) {
  Type Holds = P.Name.starts_with(':') ? Type::String : Type::Number;
  Variable *V =
      makeVariable(P.Name, P.Loc, P.IsArray ? Type::Array : Holds, Lives);
  if (Variable *First = std::exchange(Current->Scope[P.Name], V)) {
    Diags.report(P.Loc, Diag::Redefinition, P.Name);
    Diags.report(First->Loc, Diag::FirstDefinition);
  }
  // The one that is too many is reported, and none after it.
  if (!Current->Checked.IsLibrary &&
      ++Current->LocalCount == Opts.MaxParameters + 1)
    Diags.report(P.Loc, Diag::TableFull,
                 "parameters and locals in one function", Opts.MaxParameters,
                 "--max-params");
  return V;
}

const Expr *Checker::requireConstant(const Expr *E, StringRef What) {
  const Expr *Value = E;
  if (const auto *Index = dyn_cast<IndexOf>(E))
    Value = Index->Entry;
  if (isa<Invalid, Constant, FunctionValue, Literal>(Value))
    return E;
  return error(E->Loc, Diag::NotConstant, What);
}

void Checker::checkDefault(Variable &Parameter, const ast::Expr *Value) {
  if (Parameter.isReference() || Parameter.Holds == Type::Array) {
    Diags.report(Value->Loc, Diag::MisplacedDefault);
    return;
  }
  Parameter.Default = requireConstant(Parameter.Holds == Type::String
                                          ? checkString(Value)
                                          : checkNumberOrIndex(Value),
                                      "a default");
}

void Checker::checkHeading() {
  Function &F = Current->Checked;
  const ast::Function &Written = Current->Written;

  for (const ast::Parameter &P : Written.Parameters) {
    Variable *V =
        F.Parameters.emplace_back(declareLocal(P, Storage::Parameter));
    V->Passing = P.Passing;
    // C cannot read flash through a plain pointer, and nothing keeps it from
    // writing.
    V->IsWritten =
        P.IsArray && (F.Link == Linkage::Extern || P.Passing == Mode::Out);
    if (is2021() && P.Passing == Mode::Plain && V->Holds == Type::Number &&
        F.Link != Linkage::Extern)
      V->StandsInFor = Globals.lookup(P.Name, P.Loc);
  }
  for (const ast::Parameter &P : Written.Locals) {
    if (P.Passing != Mode::Plain || P.IsArray || P.Default ||
        F.Link == Linkage::Extern)
      Diags.report(P.Loc, Diag::BadLocal);
    F.Locals.push_back(declareLocal({P.Loc, P.Name}, Storage::Local));
  }

  if (inFunction() && F.Link != Linkage::Extern)
    Current->Scope["result"] = F.Locals.emplace_back(
        makeVariable("result", F.Loc, Type::Number, Storage::Local));

  if (F.Link != Linkage::Internal && !F.Name.empty() && isDigit(F.Name.front()))
    Diags.report(F.Loc, Diag::NoCName, F.Name);
  if (Current->Facts.UsesPassedArguments && inFunction()) {
    F.PassedArguments =
        makeVariable("_args", F.Loc, Type::Array, Storage::Parameter);
    F.PassedArguments->Passing = Mode::In;
  }
}

static bool declareSameC(const Function &A, const Function &B) {
  return A.Link == Linkage::Extern && B.Link == Linkage::Extern &&
         A.Returns == B.Returns &&
         std::ranges::equal(
             A.Parameters, B.Parameters, [](Variable *P, Variable *Q) {
               return P->Holds == Q->Holds && P->Passing == Q->Passing;
             });
}

/// C has one set of names, whatever is private.
void Checker::checkCNames() {
  StringMap<const Function *> KnownToC;
  for (const Definition &D : Definitions) {
    const Function &F = D.Checked;
    if (F.Link == Linkage::Internal || F.Name.empty())
      continue;
    const Function *First = KnownToC.try_emplace(F.Name, &F).first->second;
    if (First == &F || declareSameC(*First, F))
      continue;
    Diags.report(F.Loc, Diag::Redefinition, F.Name);
    Diags.report(First->Loc, Diag::FirstDefinition);
  }
}

void Checker::checkDefaults() {
  for (auto [Written, Parameter] :
       zip(Current->Written.Parameters, Current->Checked.Parameters))
    if (Written.Default)
      checkDefault(*Parameter, Written.Default);
}

void Checker::bindAssignedNames() {
  for (const ast::Name *Name : Current->Facts.AssignedNames) {
    Definition *D = functionNamed(Name);
    if (!D || D->Checked.Binding)
      continue;
    Function &F = D->Checked;
    if (findObstacleToValue(F))
      continue;
    F.Binding = makeVariable(F.Name, F.Loc, Type::Number, Storage::Global);
    const Expr *Own = make<FunctionValue>(F.Loc, &F);
    F.Binding->Initial = Result.Nodes.copy(std::array{Own});
  }
}

} // namespace biplanc::sema
