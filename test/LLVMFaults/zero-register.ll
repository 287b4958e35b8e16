; LLVM compares r1 with a constant, though `cpi` takes only r16 to r31.

; RUN: llc -mcpu=atmega328p < %s | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-llc -tidy=false %s | FileCheck %s --check-prefix=REMEDY
; RUN: not env BIPLANC_TESTING=llvm-only,without-zero-register biplanc-llc -tidy=false %s 2>&1 | FileCheck %s --check-prefix=VERIFIER

; FAULT:    cpi r1, 0
; REMEDY:   cpi r{{1[6-9]|[23][0-9]}}, 0
; VERIFIER: internal error: {{.*}}, as a register does not fit its field

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

define i1 @positive(i32 %n) {
  %shifted = shl i32 %n, 8
  %masked = and i32 %shifted, 384
  %above = icmp sgt i32 %masked, 0
  ret i1 %above
}
