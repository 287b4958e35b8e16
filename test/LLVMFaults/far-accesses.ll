; To reach beyond Y+63, LLVM saves the flags in r0, though that holds a product.

; RUN: llc -mcpu=atmega328p < %s | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-llc -mcpu=atmega328p %s | FileCheck %s --check-prefix=REMEDY
; RUN: not env BIPLANC_TESTING=llvm-only,without-far-accesses biplanc-llc -mcpu=atmega328p %s 2>&1 | FileCheck %s --check-prefix=VERIFIER

; FAULT:      muls
; FAULT:      in r0, 63
; FAULT:      std Y+62, r0
; REMEDY:     muls
; REMEDY-NOT: in r0
; REMEDY:     std Y+63, r0

; VERIFIER: internal error: {{.*}}, as r0 has been overwritten

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

define void @product(i8 %a, i8 %b) {
  %frame = alloca [80 x i8]
  %far = getelementptr i8, ptr %frame, i16 70
  %product = mul i8 %a, %b
  store volatile i8 %product, ptr %far
  ret void
}
