; The upper half of %n is never above all ones, but LLVM asks whether it is at least one more, which is 0.

; RUN: llc -mtriple=avr -mcpu=atmega328p < %s | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-llc %s | FileCheck %s --check-prefix=REMEDY

; FAULT:      cp r22, r1
; REMEDY-NOT: cp r{{[0-9]+}}, r1{{$}}

define i8 @above(i64 %n) {
  %above = icmp ugt i64 %n, -64
  %chosen = select i1 %above, i8 7, i8 9
  ret i8 %chosen
}
