biplanc_add_library(Syntax
  Directives.cpp
  Editions.cpp
  LibraryNames.cpp
  Macros.cpp
  ForeignWords.cpp
  Lexer.cpp
  ParseDecl.cpp
  ParseExpr.cpp
  ParseRecovery.cpp
  ParseStmt.cpp
  ParseSystem.cpp
  Parser.cpp
  Preprocessor.cpp
  SystemForms.cpp
  Token.cpp
  Walk.cpp
  USES Basic)
