; LLVM lacks avr-gcc's modifier for the number of an I/O register.

; RUN: not llc -mcpu=atmega328p < %s 2>&1 | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-opt -passes=fit-assembly-to-avr %s | llc -mcpu=atmega328p | FileCheck %s --check-prefix=REMEDY

; FAULT:  invalid operand in inline asm
; REMEDY: out {{37-32|5}}, r1

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

define void @clear() {
  call addrspace(0) void asm sideeffect "out ${0:i}, r1", "n"(i16 37)
  ret void
}
