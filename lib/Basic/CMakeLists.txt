biplanc_add_library(Basic
  Diagnostics.cpp
  Encoding.cpp
  Excerpt.cpp
  Installation.cpp
  ShortFault.cpp
  Source.cpp
  Spelling.cpp)
