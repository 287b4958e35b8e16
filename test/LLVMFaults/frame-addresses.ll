; LLVM folds an addition into an address in the frame as if it added a number, and so loses the symbol.

; RUN: llc -mcpu=atmega328p < %s | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-llc -mcpu=atmega328p %s | FileCheck %s --check-prefix=REMEDY

; FAULT-NOT: lo8(-(offset))
; REMEDY:    lo8(-(offset))

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

@offset = external global i8

define ptr @sum() {
  %object = alloca i8
  %address = getelementptr i8, ptr %object, i16 ptrtoint (ptr @offset to i16)
  ret ptr %address
}
