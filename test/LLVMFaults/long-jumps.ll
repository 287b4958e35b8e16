; LLVM lets `rjmp` go back 2,049 words, which is one more than it can.

; RUN: llc -mcpu=atmega328p < %s | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-llc -mcpu=atmega328p %s | FileCheck %s --check-prefix=REMEDY
; RUN: not env BIPLANC_TESTING=llvm-only,without-long-jumps biplanc-llc -mcpu=atmega328p %s 2>&1 | FileCheck %s --check-prefix=VERIFIER

; FAULT:    rjmp .LBB0_1
; REMEDY:   {{[^r]}}jmp .LBB0_1
; VERIFIER: internal error: {{.*}}, as a branch does not reach

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

define void @endless() {
  br label %loop
loop:
  call void asm sideeffect ".space 4096", ""()
  br label %loop
}
