//===- Quantity.cpp - What a step can set in a part, or expect of it ------===//

#include "Bench/Quantity.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/Unicode.h"
#include <cmath>

using namespace llvm;

namespace biplanc::bench {

std::string Quantity::show(double Number) const {
  if (std::isnan(Number))
    return "unknown";
  if (HexDigits && Number >= 0)
    return "0x" + utohexstr(uint64_t(Number), /*LowerCase=*/false, HexDigits);
  // Adding 0 takes the sign from -0.
  std::string Digits = formatv("{0:f6}", Number + 0.0);
  return StringRef(Digits).rtrim('0').rtrim('.').str();
}

std::string Quantity::show() const {
  return GetText ? quote(GetText()) : show(Get());
}

std::string quote(StringRef Text) {
  constexpr StringRef Escaped = "\n\r\t\"\\", Letters = "nrt\"\\";
  std::string Quoted = "\"";
  while (!Text.empty()) {
    StringRef Character = Text.take_front(getNumBytesForUTF8(Text.front()));
    if (size_t Index = Escaped.find(Text.front()); Index != StringRef::npos) {
      Quoted += {'\\', Letters[Index]};
    } else if (sys::unicode::columnWidthUTF8(Character) >= 0) {
      Quoted += Character;
    } else {
      Character = Text.take_front();
      Quoted += "\\x" + toHex(Character);
    }
    Text = Text.drop_front(Character.size());
  }
  return Quoted + '"';
}

} // namespace biplanc::bench
