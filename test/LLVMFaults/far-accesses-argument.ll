; A byte of an argument beyond Y+63 gets a displacement that no chip has, of which the assembler keeps the low bits.

; RUN: llc -mcpu=atmega328p < %s | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-llc -mcpu=atmega328p %s | FileCheck %s --check-prefix=REMEDY
; RUN: not env BIPLANC_TESTING=llvm-only,without-far-accesses biplanc-llc -mcpu=atmega328p %s 2>&1 | FileCheck %s --check-prefix=VERIFIER

; FAULT:       std {{Y|Z}}+65,
; REMEDY:      adiw r28, 2
; REMEDY-NEXT: std Y+63,
; REMEDY-NEXT: sbiw r28, 2

; VERIFIER: internal error: {{.*}}, as a number does not fit its field

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

declare void @callee([32 x i16], i8)

define void @caller(i8 %last) {
  call void @callee([32 x i16] poison, i8 %last)
  ret void
}
