"""Programs of the size that people write.

They aim at the back end: long argument lists, large frames, and many values
alive at once. Compiling one is dear, so each ends by its construction, runs
most of its code, and prints something that depends on every variable.

  shape       what a board has room for, and what one program has in it
  formulas    expressions, and the widths of variables
  arguments   texts and calls, which favour aliasing
  statements  statements
  functions   functions in BIPLAN and in C
  idioms      shapes that chance seldom makes
  timers      handlers, and what the main program shares with them
  generator   the globals and the main program
"""
