; LLVM gives assembly a pair that starts at an odd register, which `movw` cannot encode.

; RUN: llc -mcpu=atmega328p < %s | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-llc -mcpu=atmega328p %s | FileCheck %s --check-prefix=REMEDY

; FAULT:  movw r30, r23
; REMEDY: movw r30, r{{[0-9]*[02468]$}}

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

define void @crowded(i16 %a) {
  call void asm sideeffect "movw r30, $0", "r,~{r18},~{r21},~{r22},~{r25},~{r26},~{r30},~{r17},~{r15},~{r13},~{r11},~{r8},~{r6},~{r4}"(i16 %a)
  ret void
}
