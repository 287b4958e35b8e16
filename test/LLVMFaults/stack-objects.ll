; LLVM starts an array of a computed size at the stack pointer, which is the next free byte, and aligns no object.

; RUN: llc -mcpu=atmega328p < %s | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-llc -mcpu=atmega328p %s | FileCheck %s --check-prefix=REMEDY

; FAULT-LABEL:  sized:
; FAULT:        out 61, [[LOW:r[0-9]+]]
; FAULT-NEXT:   sts 257,
; FAULT-NEXT:   sts 256, [[LOW]]
; FAULT-LABEL:  aligned:
; FAULT-NOT:    andi
; REMEDY-LABEL: sized:
; REMEDY:       out 61, [[LOW:r[0-9]+]]
; REMEDY-NOT:   sts 256, [[LOW]]
; REMEDY-LABEL: aligned:
; REMEDY:       andi r{{[0-9]+}}, {{240|-16}}

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

define void @sized(i16 %count) {
  %array = alloca i8, i16 %count
  store volatile ptr %array, ptr inttoptr (i16 256 to ptr)
  ret void
}

define void @aligned() {
  %object = alloca i8, align 16
  store volatile ptr %object, ptr inttoptr (i16 256 to ptr)
  ret void
}
