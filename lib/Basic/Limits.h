//===- Limits.h - How much the compiler takes -------------------*- C++ -*-===//
//
// Each limit is far above any real program. They exist so that no input can
// exhaust the compiler's stack, memory or the user's patience.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_BASIC_LIMITS_H
#define BIPLANC_BASIC_LIMITS_H

namespace biplanc::limits {

/// In all of a program's files: twice the flash of the largest board.
inline constexpr unsigned SourceBytes = 4U << 20;

/// A run-time error carries its file's number in one byte.
inline constexpr unsigned SourceFiles = 256;

/// Blocks, brackets and macros inside one another: every phase recurses on
/// them. A chain of `else if` counts in full.
inline constexpr unsigned Nesting = 1000;

/// Operators in one statement, whose tree is as deep as the chain is long.
inline constexpr unsigned Operators = 10000;

/// Tokens that macros may produce; a few lines can double them without end.
inline constexpr unsigned ExpandedTokens = 1U << 20;

/// The compiler's own stack, which the deepest nesting and chain fit.
inline constexpr unsigned StackBytes = 256U << 20;

/// Past this, errors are more likely to follow from the first ones.
inline constexpr unsigned ReportedErrors = 20;

/// Entries in one table, so that indexes, labels and function values keep to
/// their own ranges within a 16-bit number.
inline constexpr unsigned TableEntries = 8192;

/// Bytes in a string, so that a length fits a 16-bit number.
inline constexpr unsigned StringBytes = 32766;

/// Bytes in `mem` or in one array.
inline constexpr unsigned ArrayBytes = 256U << 20;

/// The same as it is declared for AVR, where half of it has to fit 15 bits.
inline constexpr unsigned ArrayBytesOnAVR = 65520;

} // namespace biplanc::limits

#endif
