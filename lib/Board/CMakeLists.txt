biplanc_add_library(Board
  Board.cpp
  BoardFile.cpp
  BoardReader.cpp
  ConsoleRate.cpp
  ReadPins.cpp
  USES Basic)
