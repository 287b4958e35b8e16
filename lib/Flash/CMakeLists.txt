biplanc_add_library(Flash
  Drive.cpp
  Flash.cpp
  Monitor.cpp
  PicoUSB.cpp
  Ports.cpp
  SerialPort.cpp
  USES Board Process)
