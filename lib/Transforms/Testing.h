//===- Testing.h - Modes in which the compiler tests itself -----*- C++ -*-===//
//
// $BIPLANC_TESTING lists them, with commas:
//
//   without-NAME      leaves out that remedy of Remedies.def
//   llvm-only         leaves every function on AVR to LLVM's code generator
//   list-refusals     says which are left to it anyway, and why
//   assert-ranges=N   has the program check what the Nth range analysis finds
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_TRANSFORMS_TESTING_H
#define BIPLANC_TRANSFORMS_TESTING_H

#include <cstdint>

namespace biplanc {

enum class Remedy : uint8_t {
#define REMEDY(Name, Spelling) Name,
#include "Transforms/Remedies/Remedies.def"
};

bool isApplied(Remedy R);

bool generatesBytewise();
bool listsRefusals();

/// Counts from 1, and is 0 if no ranges are to be asserted.
unsigned assertedAnalysis();

} // namespace biplanc

#endif
