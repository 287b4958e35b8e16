biplanc_add_library(Prove
  Attempt.cpp
  Buffers.cpp
  Cases.cpp
  Counters.cpp
  Explain.cpp
  Flatten.cpp
  Instances.cpp
  Lengths.cpp
  Prove.cpp
  Spell.cpp
  Stack.cpp
  Tables.cpp
  USES Backend)
biplanc_precompile_llvm_headers(biplancProve)
