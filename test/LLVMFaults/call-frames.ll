; LLVM makes room for arguments on the stack through Z, though that holds the function to be called.

; RUN: llc -mcpu=atmega328p < %s | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-llc -mcpu=atmega328p %s | FileCheck %s --check-prefix=REMEDY

; FAULT-LABEL:  fixed:
; FAULT:        out 61, r30
; FAULT-NOT:    movw r30
; FAULT:        icall
; FAULT-LABEL:  sized:
; FAULT:        out 61, r30
; FAULT-NOT:    movw r30
; FAULT:        icall
; REMEDY-LABEL: fixed:
; REMEDY-NOT:   in r30
; REMEDY:       icall
; REMEDY-LABEL: sized:
; REMEDY:       std Z+1,
; REMEDY:       movw r30,
; REMEDY-NEXT:  icall

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

define void @fixed() {
  %callee = call ptr addrspace(1) asm sideeffect "", "=z"()
  call addrspace(1) void %callee([9 x i16] poison, i8 1)
  ret void
}

define void @sized(i16 %count) {
  %array = alloca i8, i16 %count
  store volatile ptr %array, ptr inttoptr (i16 256 to ptr)
  %callee = call ptr addrspace(1) asm sideeffect "", "=z"()
  call addrspace(1) void %callee([9 x i16] poison, i8 1)
  ret void
}
