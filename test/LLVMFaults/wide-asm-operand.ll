; LLVM has no register for an operand of assembly that has more than 16 bits.

; RUN: not llc -mcpu=atmega328p < %s 2>&1 | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-opt -passes=fit-assembly-to-avr %s | llc -mcpu=atmega328p | FileCheck %s --check-prefix=REMEDY

; FAULT:  couldn't allocate output register for constraint 'r'
; REMEDY: inc r25

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

define i32 @top(i32 %n) {
  %more = call addrspace(0) i32 asm "inc ${0:D}", "=r,0"(i32 %n)
  ret i32 %more
}
