; LLVM gives assembly r1 for an operand of 0, and r0 for a product. GCC never does, so assembly takes both for its own.

; RUN: llc -mcpu=atmega328p < %s | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-llc -mcpu=atmega328p %s | FileCheck %s --check-prefix=REMEDY
; RUN: not env BIPLANC_TESTING=llvm-only,without-fixed-operands biplanc-llc -mcpu=atmega328p %s 2>&1 | FileCheck %s --check-prefix=VERIFIER

; FAULT:      sts 256, r1{{$}}
; FAULT:      sts 256, r0
; REMEDY-NOT: sts 256, r{{[01]$}}

; VERIFIER: internal error: {{.*}}, as assembly is given r0 or r1

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

define void @zero(i8 %a) {
  call void asm sideeffect "mul $0, $0\0Asts 256, $1\0Aclr r1", "r,r"(i8 %a, i8 0)
  ret void
}

define void @product(i8 %a, i8 %b) {
  %product = mul i8 %a, %b
  call void asm sideeffect "lpm\0Asts 256, $0", "r"(i8 %product)
  ret void
}
