//===- Escapes.cpp - Backslashes in literals ------------------------------===//

#include "Syntax/Escapes.h"
#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace biplanc {

char unescape(char C) {
  switch (C) {
  case 'n':
    return '\n';
  case 'r':
    return '\r';
  case 't':
    return '\t';
  default:
    return C;
  }
}

std::string decodeStringLiteral(StringRef Spelling) {
  std::string Text;
  for (size_t I = 1; I + 1 < Spelling.size(); ++I)
    Text += Spelling[I] == '\\' ? unescape(Spelling[++I]) : Spelling[I];
  return Text;
}

/// The code that C would read after a backslash, where BIPLAN reads none, and
/// the length of its spelling.
static std::optional<std::pair<unsigned, size_t>> escapeInC(StringRef Text) {
  if (size_t Position = StringRef("abvfe").find(Text.front());
      Position != StringRef::npos)
    return {{"\a\b\v\f\x1B"[Position], 1}};
  bool IsHex = Text.starts_with('x');
  StringRef Digits = IsHex ? Text.substr(1, 2).take_while(isHexDigit)
                           : Text.take_front(3).take_while(
                                 [](char C) { return C >= '0' && C <= '7'; });
  unsigned Code = 0;
  if (Digits.getAsInteger(IsHex ? 16 : 8, Code))
    return std::nullopt;
  return {{Code, IsHex + Digits.size()}};
}

void warnAboutEscapes(StringRef Text, Diagnostics &Diags) {
  for (size_t I = 0; (I = Text.find('\\', I)) != StringRef::npos; I += 2)
    if (auto InC = escapeInC(Text.substr(I + 1)))
      return Diags.report({Text.data() + I}, Diag::NoSuchEscape,
                          Text.substr(I + 1, InC->second), InC->first);
}

} // namespace biplanc
