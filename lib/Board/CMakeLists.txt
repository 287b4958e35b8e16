biplanc_add_library(Board
  Abilities.cpp
  Board.cpp
  BoardFile.cpp
  BoardReader.cpp
  ConsoleRate.cpp
  EEPROMPages.cpp
  ReadPins.cpp
  USES Basic)
