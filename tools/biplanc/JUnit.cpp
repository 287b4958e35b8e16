//===- JUnit.cpp - The tests' results, as CI servers read them ------------===//

#include "JUnit.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FormatVariadic.h"
#include "llvm/Support/JSON.h"

using namespace llvm;

namespace biplanc {

/// XML has no way to write most control codes, or the last two of a plane.
static std::string escape(StringRef Bytes) {
  constexpr StringRef Replacement = "\uFFFD";
  std::string Valid = json::isUTF8(Bytes) ? Bytes.str() : json::fixUTF8(Bytes);
  std::string Escaped;
  raw_string_ostream OS(Escaped);
  for (StringRef Rest = Valid; !Rest.empty();) {
    if (Rest.consume_front("\xEF\xBF\xBE") ||
        Rest.consume_front("\xEF\xBF\xBF")) {
      OS << Replacement;
      continue;
    }
    if (StringRef("\t\n\r").contains(Rest.front()))
      OS << "&#" << int(Rest.front()) << ';';
    else if (uint8_t(Rest.front()) < ' ')
      OS << Replacement;
    else
      printHTMLEscaped(Rest.take_front(), OS);
    Rest = Rest.drop_front();
  }
  return Escaped;
}

/// The first line that tells of an error, as warnings may come before it.
static StringRef headline(StringRef Messages) {
  for (StringRef Line : split(Messages, '\n'))
    if (Line.contains("error: "))
      return Line;
  return Messages.split('\n').first;
}

std::string asJUnit(ArrayRef<TestResult> Results) {
  std::string Counts = formatv(
      "tests=\"{0}\" failures=\"{1}\"", Results.size(),
      count_if(Results, [](const TestResult &R) { return !R.HasPassed; }));
  std::string Text;
  raw_string_ostream OS(Text);
  OS << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites " << Counts
     << ">\n  <testsuite name=\"biplanc\" " << Counts << " errors=\"0\">\n";
  for (const TestResult &R : Results) {
    OS << R"(    <testcase classname="bench" name=")" << escape(R.Name) << '"';
    if (R.HasPassed)
      OS << "/>\n";
    else
      OS << ">\n      <failure message=\"" << escape(headline(R.Messages))
         << "\">" << escape(R.Messages) << "</failure>\n    </testcase>\n";
  }
  OS << "  </testsuite>\n</testsuites>\n";
  return Text;
}

} // namespace biplanc
