//===- CDeclarations.cpp - BIPLAN's functions as C sees them --------------===//

#include "CodeGen/CDeclarations.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llvm;

namespace biplanc::codegen {

/// Names go in comments, since BIPLAN allows some that C or its macros do not.
static std::string cParameter(const sema::Variable &Parameter,
                              const std::string &Number) {
  std::string Name = "/*" + Parameter.Name.substr(1) + "*/";
  switch (Parameter.Holds) {
  case sema::Type::String:
    return (Parameter.isReference() ? "char * " : "const char * ") + Name;
  case sema::Type::Array:
    return (Parameter.IsWritten && Parameter.Passing != Mode::In ? ""
                                                                 : "const ") +
           (Parameter.OfBytes ? "uint8_t" : Number) + " * " + Name + ", " +
           Number + " /*count*/";
  default:
    return Number + (Parameter.isReference() ? " * " : " ") + Name;
  }
}

std::string cPrototype(const sema::Function &F, const Options &Opts) {
  std::string Number = formatv("int{0}_t", Opts.IntBits);
  std::vector<std::string> Parameters;
  Parameters.reserve(F.Parameters.size());
  for (const sema::Variable *Parameter : F.Parameters)
    Parameters.push_back(cParameter(*Parameter, Number));

  std::string Result = F.Returns == sema::Type::Number ? Number + " " : "void ";
  if (F.Returns == sema::Type::String)
    Result = "const char *";
  return formatv("{0}{1}({2})", Result, F.Name,
                 Parameters.empty() ? "void" : join(Parameters, ", "));
}

static constexpr StringRef Signature = "Written by biplanc.";

bool isCHeader(StringRef Text) { return Text.contains(Signature); }

std::string cHeader(const sema::Program &Program, const Options &Opts,
                    StringRef FileName) {
  std::string Guard = "BIPLAN_";
  for (char C : FileName)
    Guard += isAlnum(C) ? toUpper(C) : '_';

  std::string Header;
  raw_string_ostream OS(Header);
  OS << "/* The functions that a BIPLAN program exports. " << Signature
     << " */\n\n"
     << "#ifndef " << Guard << "\n#define " << Guard << "\n\n"
     << "#include <stdint.h>\n\n"
     << "/* The bytes of the buffer behind each `char *` parameter. */\n"
     << "#define BIPLAN_STRING_BUFFER " << Program.StringSize + 1 << "\n\n"
     << "#ifdef __cplusplus\nextern \"C\" {\n#endif\n\n";
  for (const sema::Function *F : Program.Functions)
    if (F->Link == Linkage::Export)
      OS << cPrototype(*F, Opts) << ";\n";
  OS << "\n#ifdef __cplusplus\n}\n#endif\n\n#endif\n";
  return Header;
}

} // namespace biplanc::codegen
