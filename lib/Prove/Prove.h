//===- Prove.h - Which run-time checks can never fail -----------*- C++ -*-===//

#ifndef BIPLANC_PROVE_PROVE_H
#define BIPLANC_PROVE_PROVE_H

#include "Backend/Build.h"
#include "Basic/Fault.h"

namespace biplanc::prove {

struct Interval {
  int64_t Lowest, Highest;
};

struct KnownValue {
  /// As the source has it.
  std::string Name;
  Interval Range;
};

/// A check that may fail, for all that could be shown.
struct Unproved {
  /// The place that the error would name.
  SourceLoc Loc;
  /// Empty if the runtime raises it by itself.
  std::optional<Fault> Kind;
  /// What is known, against what is needed.
  std::string Why;
  std::string Fix;
  std::vector<KnownValue> Known = {};
  /// In BIPLAN, what has to hold. Empty if no condition can say so.
  std::string Condition = {};
  /// Where the check is, if Loc is a call of the library.
  SourceLoc InLibrary = {};
};

struct Verdict {
  size_t Checks = 0;
  /// In the order of the source.
  std::vector<Unproved> Remaining;
};

/// An error with no text means that the job's Diags has the cause.
llvm::Expected<Verdict> prove(const backend::Job &J);

} // namespace biplanc::prove

#endif
