; LLVM adds a constant part of a sum by subtracting its negative, whatever it does with the other parts.

; RUN: llc -mcpu=atmega328p < %s | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-llc -mcpu=atmega328p %s | FileCheck %s --check-prefix=REMEDY
; RUN: not env BIPLANC_TESTING=llvm-only,without-carries biplanc-llc -mcpu=atmega328p %s 2>&1 | FileCheck %s --check-prefix=VERIFIER

; FAULT-LABEL:  low:
; FAULT:        sbci
; FAULT-NEXT:   adc
; FAULT-LABEL:  high:
; FAULT:        adc
; FAULT-NEXT:   sbci
; FAULT-LABEL:  both:
; FAULT:        sbci r{{[0-9]+}}, -3
; REMEDY-NOT:   sbci

; VERIFIER: internal error: {{.*}}, as a carry is taken for a borrow

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

define i32 @low(i32 %a, i32 %b) {
  %shifted = shl i32 %a, 16
  %addend = or i32 %shifted, 5
  %sum = add i32 %b, %addend
  ret i32 %sum
}

define i8 @high(i32 %a, i16 %b) {
  %addend = zext i16 %b to i32
  %sum = add i32 %a, %addend
  %upper = lshr i32 %sum, 16
  %byte = trunc i32 %upper to i8
  ret i8 %byte
}

; The borrow needs -4 here, and LLVM subtracts -3.
define i8 @both(i32 %a, i16 %b) {
  %shifted = shl i32 %a, 16
  %left = or i32 %shifted, 5
  %wide = zext i16 %b to i32
  %right = or i32 %wide, u0x30000
  %sum = add i32 %left, %right
  %upper = lshr i32 %sum, 16
  %byte = trunc i32 %upper to i8
  ret i8 %byte
}
