"""Seeded random BIPLAN programs, each with the result that it must give.

They aim at what an optimiser gets wrong when it narrows arithmetic, drops a
check or keeps a global in a register: values crowd round the edges of 8, 16
and 32 bits, and arrive on the console so that nothing can be folded away.

  tree          the nodes of a program
  scope         what a piece of generated code may use
  expressions   generates expressions
  library_calls generates calls of the standard library
  devices       generates uses of pulses, buses, ports and sleep
  statements    generates statements
  controllers   generates a function with state, as firmware has
  privacy       chooses the names that are private
  generator     generates a small program
  large         generates a large one
  assertions    makes a program's assertions true
  endings       turns a false assertion into another error
  seeds         seed -> program
  printer       tree -> source text
  c_printer     tree -> the C of its extern functions
  arithmetic    BIPLAN's operators on Python's integers
  library       the standard library on Python's integers
  storage       the evaluator's variables, arrays and strings
  bench         the evaluator's devices, and their pins
  machine       the evaluator's expressions and calls
  evaluator     tree -> expected output and run-time error
  runner        compares biplanc's runs and proofs with the evaluator
  reducer       shrinks a program that fails
  command_line  the commands
"""
