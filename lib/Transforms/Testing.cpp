//===- Testing.cpp - Modes in which the compiler tests itself -------------===//

#include "Transforms/Testing.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/Process.h"
#include <bitset>

using namespace llvm;

namespace biplanc {

static constexpr std::array RemedyNames = {
#define REMEDY(Name, Spelling) StringRef(Spelling),
#include "Transforms/Remedies/Remedies.def"
};

namespace {
struct Modes {
  std::bitset<RemedyNames.size()> LeftOut;
  unsigned AssertedAnalysis = 0;
  bool LLVMOnly = false;
  bool ListsRefusals = false;

  bool add(StringRef Mode);
};
} // namespace

bool Modes::add(StringRef Mode) {
  if (Mode == "llvm-only" || Mode == "list-refusals")
    return (Mode == "llvm-only" ? LLVMOnly : ListsRefusals) = true;
  if (Mode.consume_front("assert-ranges="))
    return to_integer(Mode, AssertedAnalysis, 10);
  if (!Mode.consume_front("without-") || !is_contained(RemedyNames, Mode))
    return false;
  LeftOut.set(find(RemedyNames, Mode) - RemedyNames.begin());
  return true;
}

static const Modes &modes() {
  static const Modes Chosen = [] {
    Modes Found;
    std::string List = sys::Process::GetEnv("BIPLANC_TESTING").value_or("");
    for (StringRef Mode : split(List, ','))
      if (!Mode.empty() && !Found.add(Mode))
        reportFatalUsageError("$BIPLANC_TESTING has no mode '" + Mode + "'");
    return Found;
  }();
  return Chosen;
}

bool isApplied(Remedy R) { return !modes().LeftOut.test(to_underlying(R)); }

bool generatesBytewise() { return !modes().LLVMOnly; }

bool listsRefusals() { return modes().ListsRefusals; }

unsigned assertedAnalysis() { return modes().AssertedAnalysis; }

} // namespace biplanc
