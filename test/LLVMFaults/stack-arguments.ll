; LLVM counts past a return address of two bytes, where the ATmega2560 pushes three. Y and that take five.

; RUN: llc -mcpu=atmega2560 < %s | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-llc -mcpu=atmega2560 %s | FileCheck %s --check-prefix=REMEDY

; FAULT:  ldd r24, Y+5
; REMEDY: ldd r24, Y+6

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

define i8 @last([9 x i16] %inRegisters, i8 %onStack) {
  ret i8 %onStack
}
