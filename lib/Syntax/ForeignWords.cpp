//===- ForeignWords.cpp - What people bring from other languages ----------===//

#include "Syntax/ForeignWords.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/Regex.h"

using namespace llvm;

namespace biplanc {

StringRef translateWord(StringRef Word) {
  return StringSwitch<StringRef>(Word.lower())
      .Cases({"endif", "fi"}, "end")
      .Cases({"endwhile", "endfor", "wend"}, "next")
      .Cases({"def", "func", "fn", "sub", "void"}, "function")
      .Cases({"println", "printf", "echo"}, "print")
      .Cases({"len", "length", "strlen"}, "size")
      .Cases({"wait", "pause"}, "delay")
      .Cases({"exit", "halt", "quit"}, "stop")
      .Cases({"elseif", "elsif"}, "elif")
      .Case("goto", "jump")
      .Default("");
}

StringRef adviceOnWord(StringRef Word) {
  return StringSwitch<StringRef>(Word.lower())
      .Cases({"then", "do", "begin"}, "a block starts without it")
      .Cases({"let", "var", "int", "long", "bool"},
             "a variable needs no declaration, only a sigil, as in '@x = 1'")
      .Case("dim", "declare an array as 'array @name[size]'")
      .Case("const", "name a constant with 'macro NAME value'")
      .Case("rem", "start a comment with '//', or in edition 2021 with '#'")
      .Case("analogwrite", "write 'pwm write pin, duty'")
      .Case("attachinterrupt", "write 'io on pin, edge, handler'")
      .Case("delaymicroseconds", "write 'delay micros n'")
      .Case("static", "keep a variable to one file with 'private @name'")
      .Case("xor", "write '^'")
      .Case("mod", "write '%'")
      .Default("");
}

/// A register of the AVR chips, such as PORTB or TCCR1A.
static bool isRegister(StringRef Name) {
  static const Regex Pattern(
      "^((PORT|DDR|PIN)[A-L]|(TCCR|TCNT|TIMSK|TIFR|OCR|ICR|UCSR|UBRR|UDR|PCMSK)"
      "[0-5][A-CHL]?|ADMUX|ADCSR[AB]|EI(CRA|MSK)|PCICR|MCU[CS]R|SREG|WDTCSR|"
      "SP[CDS]R|TW[BCDS]R)$");
  return Pattern.match(Name);
}

StringRef adviceOnConstant(StringRef Name) {
  if (isRegister(Name))
    return "a chip's registers have no names here; use 'io write' and 'io "
           "read' for its pins, or an 'extern function' in C";
  return StringSwitch<StringRef>(Name)
      .Cases({"LED_BUILTIN", "BUILTIN_LED"}, "write 'LED'")
      .Case("HEX", "write 'print hex(n)', with 'include \"text.biplan\"'")
      .Case("BIN", "write 'print binary(n)', with 'include \"text.biplan\"'")
      .Case("DEC", "leave it out, as 'print' writes numbers in decimal")
      .Cases({"PI", "M_PI"}, "numbers are whole, and the angles of math.biplan "
                             "are in thousandths of a degree")
      .Default("");
}

} // namespace biplanc
