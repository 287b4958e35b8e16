"""Measures biplanc beside C and Arduino, on the programs in benchmarks/.

Both sides of a comparison go through the same meter, which knows nothing of
the compiler that made the image.

  process       runs a tool under a time limit
  workspace     the run's settings, and its cache of images and counts
  kernels       finds the kernels, with their inputs and outputs
  compilers     builds a program with biplanc, or a twin with GCC
  arduino       builds a sketch with the Arduino core
  simavr        counts an image's cycles on the Uno
  qemu          counts an image's instructions on the micro:bit
  rp2040js      counts an image's cycles on the Pico
  meters        runs an image on any board, and checks its output
  report        tables and targets, as Markdown or JSON
  command_line  the command

Each of these is a part of the benchmark:

  speed         the kernels' cycles, instructions, flash and host time
  sketches      three small programs beside Arduino
  drivers       nine programs with drivers beside Arduino's libraries
  bench_speed   the board's time over the real time, with five parts
  view_speed    the time from saving a program to seeing it run
  compile_time  time and memory from source to .hex
  scaling       the same for programs ten times as long
  proofs        the share of the checks that `biplanc prove` settles
  twins         the twins agree on other inputs too
  bounds        nothing has become slower or larger; for the tests
"""
