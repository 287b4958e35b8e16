//===- Directives.cpp - C's `#define` and `#include` ----------------------===//

#include "Syntax/Directives.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace biplanc {

static constexpr size_t LongestQuoted = 40;

std::optional<Directive> Directive::parse(StringRef Text) {
  Directive D = {{Text.data()}, Text.consume_front("#define"), {}, {}};
  if (!D.IsDefine && !Text.consume_front("#include"))
    return std::nullopt;
  StringRef Rest = Text.take_front(Text.find('\n')).trim();
  if (!D.IsDefine) {
    if (!Rest.consume_front("\"") && !Rest.consume_front("<"))
      return std::nullopt;
    D.Name = Rest.take_front(Rest.find_first_of("\">"));
    return D;
  }
  D.Name = Rest.take_while([](char C) { return isAlnum(C) || C == '_'; });
  D.Value = Rest.drop_front(D.Name.size()).split("//").first.trim();
  if (Rest.data() == Text.data() || D.Name.empty() || isDigit(D.Name.front()))
    return std::nullopt;
  return D;
}

std::string Directive::translation() const {
  if (!IsDefine)
    return "include \"" + (Name.ends_with(".h") ? "NAME.biplan" : Name.str()) +
           "\"";
  bool IsQuotable = !Value.empty() && Value.size() <= LongestQuoted;
  return "macro " + Name.upper() + " " + (IsQuotable ? Value.str() : "value");
}

} // namespace biplanc
