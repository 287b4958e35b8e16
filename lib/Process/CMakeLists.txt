biplanc_add_library(Process
  Channel.cpp
  ChildProcess.cpp
  Console.cpp
  Descriptor.cpp
  Interruption.cpp
  Terminal.cpp
  USES Basic)
