biplanc_add_library(View
  Describe.cpp
  FileWatch.cpp
  PinHistory.cpp
  Session.cpp
  Supervisor.cpp
  USES Bench Process)
