//===- Operators.h - The operators ------------------------------*- C++ -*-===//

#ifndef BIPLANC_SYNTAX_OPERATORS_H
#define BIPLANC_SYNTAX_OPERATORS_H

#include "Syntax/Token.h"
#include <array>

namespace biplanc {

enum class UnaryOp : uint8_t { Negate, Complement, Not };

enum class BinaryOp : uint8_t {
#define OPERATOR(Name, Token, Level, CPrecedence) Name,
#include "Syntax/Operators.def"
};

enum class OperatorLevel : uint8_t {
  Disjunction,
  Conjunction,
  Relation,
  Expression,
  Term
};

struct OperatorInfo {
  BinaryOp Op;
  Tok Spelling;
  OperatorLevel Level;
  unsigned CPrecedence;
};

inline constexpr std::array BinaryOperators = {
#define OPERATOR(Name, Token, Level, CPrecedence)                              \
  OperatorInfo{BinaryOp::Name, Tok::Token, OperatorLevel::Level, CPrecedence},
#include "Syntax/Operators.def"
};

inline const OperatorInfo &infoOf(BinaryOp Op) {
  return BinaryOperators[static_cast<size_t>(Op)];
}

inline const OperatorInfo *findBinaryOperator(Tok Kind) {
  const auto *It =
      std::ranges::find(BinaryOperators, Kind, &OperatorInfo::Spelling);
  return It == BinaryOperators.end() ? nullptr : It;
}

/// The operator of the compound assignment that \p Text starts with.
inline const OperatorInfo *findCompoundOperator(llvm::StringRef Text) {
  for (const OperatorInfo &Info : BinaryOperators)
    if (llvm::StringRef Rest = Text;
        Info.Level > OperatorLevel::Relation &&
        Rest.consume_front(spellingOf(Info.Spelling)) && Rest.starts_with('='))
      return &Info;
  return nullptr;
}

/// Whether its right side runs only when it is needed.
inline bool isShortCircuit(BinaryOp Op) {
  return infoOf(Op).Level < OperatorLevel::Relation;
}

inline bool isOrdering(BinaryOp Op) {
  return Op >= BinaryOp::Less && Op <= BinaryOp::GreaterEqual;
}

} // namespace biplanc

#endif
