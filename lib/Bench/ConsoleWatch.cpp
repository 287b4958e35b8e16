//===- ConsoleWatch.cpp - Finding what is expected in the output ----------===//

#include "Bench/ConsoleWatch.h"
#include "Bench/Quantity.h"

using namespace llvm;

namespace biplanc::bench {

static constexpr size_t BytesShown = 200;

Expectation ConsoleWatch::add(std::string Text) {
  Texts.push_back(std::move(Text));
  return {[this, Count = Texts.size()] { return Found >= Count; },
          "the console to print " + quote(Texts.back()),
          [this] { return describeRecent(); }, /*IsFollowed=*/true};
}

bool ConsoleWatch::hear(char Byte) {
  if (!isWanted())
    return false;
  size_t Kept = Texts[Found].size() + BytesShown;
  if (Recent.size() > 2 * Kept)
    Recent.erase(0, Kept);
  Recent += Byte;
  if (!Recent.ends_with(Texts[Found]))
    return false;
  ++Found;
  Recent.clear();
  return true;
}

std::string ConsoleWatch::describeRecent() const {
  std::string Since = Found ? " since the last text" : "";
  if (Recent.empty())
    return "it has printed nothing" + Since;
  return "it has printed " +
         std::string(Recent.size() > BytesShown ? "..." : "") +
         quote(StringRef(Recent).take_back(BytesShown)) + Since;
}

} // namespace biplanc::bench
