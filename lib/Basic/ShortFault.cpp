//===- ShortFault.cpp - A run-time error as a board prints it -------------===//

#include "Basic/ShortFault.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace biplanc {

std::optional<ShortFault> ShortFault::parse(StringRef Text) {
  ShortFault Found;
  unsigned Kind = 0;
  if (!Text.consume_front("\aE") || Text.consumeInteger(10, Kind) ||
      !Text.consume_front(":") || Text.consumeInteger(10, Found.Line) ||
      (Text.consume_front(":") && Text.consumeInteger(10, Found.File)) ||
      Text != "\n" || Kind > UINT8_MAX || reasonFor(Fault(Kind)).empty())
    return std::nullopt;
  Found.Kind = static_cast<Fault>(Kind);
  return Found;
}

void ShortFault::report(const SourceMap &Sources) const {
  std::string Place =
      File ? "included file " + std::to_string(File) : "program";
  if (File < Sources.Files.size())
    Place = Sources.Files[File];
  Place += ':' + std::to_string(Line);
  errs() << Place << ": runtime error: " << reasonFor(Kind) << '\n';
  if (Sources.StringSize &&
      (Kind == Fault::StringTooLong ||
       (Kind == Fault::IndexOutOfRange &&
        is_contained(Sources.StringIndexSites, site::of(File, Line)))))
    errs() << Place << ": note: a string holds " << Sources.StringSize
           << " bytes; --string-size changes that\n";
}

} // namespace biplanc
