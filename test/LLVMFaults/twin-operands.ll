; The `sbc r, r` that spreads a sign, and a `rol` of an undefined byte, are given two different registers.

; RUN: llc -mcpu=atmega328p < %s | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-llc -mcpu=atmega328p -tidy=false %s | FileCheck %s --check-prefix=REMEDY
; RUN: not env BIPLANC_TESTING=llvm-only,without-twin-operands biplanc-llc -tidy=false %s 2>&1 | FileCheck %s --check-prefix=VERIFIER

; FAULT:  sbc r18, r24
; REMEDY: sbc [[FILLED:r[0-9]+]], [[FILLED]]
; VERIFIER: internal error: {{.*}}, as two operands that have to be one are not

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

define void @fill(i8 %count, i32 %n) {
  %sign = ashr i32 %n, 31
  %wide = zext i8 %count to i32
  %shifted = shl i32 %sign, %wide
  ret void
}
