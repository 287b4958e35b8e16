biplanc_add_library(Bench
  Bench.cpp
  Parts.cpp
  PinLog.cpp
  Waveforms.cpp
  USES Board)
