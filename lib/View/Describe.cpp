//===- Describe.cpp - The parts, as the page is told of them --------------===//

#include "View/Describe.h"
#include "Bench/Part.h"
#include <cmath>

using namespace llvm;

namespace biplanc::view {

using namespace bench;

std::string asUTF8(StringRef Bytes) {
  return json::isUTF8(Bytes) ? Bytes.str() : json::fixUTF8(Bytes);
}

void keepEnd(std::string &Text, size_t Kept) {
  if (Text.size() > Kept + Kept / 4)
    Text.erase(0, Text.size() - Kept);
}

static json::Object describeQuantity(const Quantity &Q) {
  json::Object Described{{"name", Q.Name}, {"isMinor", Q.IsMinor}};
  if (Q.GetText)
    Described["text"] = Q.GetText();
  if (Q.Get && !std::isnan(Q.Get()))
    Described["number"] = Q.Get();
  if (Q.Get || (Q.GetText && !Q.IsMinor))
    Described["spelt"] = Q.show();
  if (Q.Set)
    Described["control"] = json::Object{
        {"lowest", Q.Lowest}, {"highest", Q.Highest}, {"isWhole", Q.IsWhole}};
  return Described;
}

json::Array describeParts(const BenchFile &File) {
  json::Array All;
  for (const auto &[Name, Line] : File.parts()) {
    json::Array Wiring, Quantities;
    for (auto [Terminal, Word] : Line.Wiring)
      Wiring.push_back(json::Array{Terminal, asUTF8(Word)});
    for (const Quantity &Q : Line.Made->quantities())
      Quantities.push_back(describeQuantity(Q));
    All.push_back(json::Object{{"name", Name},
                               {"kind", Line.Kind},
                               {"wiring", std::move(Wiring)},
                               {"quantities", std::move(Quantities)}});
  }
  return All;
}

} // namespace biplanc::view
