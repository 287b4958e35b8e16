biplanc_add_library(Prove
  Attempt.cpp
  Explain.cpp
  Instances.cpp
  Prove.cpp
  Spell.cpp
  USES Backend)
biplanc_precompile_llvm_headers(biplancProve)
