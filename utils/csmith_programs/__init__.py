"""Csmith's random C programs, compiled by biplanc and judged by GCC.

Each ends with a checksum of its globals. biplanc is given the program once as
a `.c` file and once as GCC's object, and the two have to print the same.

  families      what differs between AVR and Cortex-M
  generator     a seed -> a C program, which starts with prelude.h
  runner        compares biplanc with GCC
  command_line  the commands
"""
