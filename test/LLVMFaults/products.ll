; LLVM crashes where a part of one 16-bit product turns out to equal a part of another.

; RUN: split-file %s %t
; RUN: not --crash llc -mtriple=avr -mcpu=atmega328p < %t/numbers.ll
; RUN: biplanc-llc %t/numbers.ll | FileCheck %s
; RUN: biplanc-llc %t/address.ll | FileCheck %s

; CHECK: one word a line
; CHECK: mul

;--- numbers.ll
define void @numbers(i16 %n, ptr %p, ptr %q) {
  %square = mul i16 %n, %n
  %low = and i16 %n, 255
  %other = mul i16 %n, %low
  store i16 %square, ptr %p
  store i16 %other, ptr %q
  ret void
}

;--- address.ll
define ptr @address(ptr %table, i16 %n) {
  %element = getelementptr [41 x i8], ptr %table, i16 %n
  ret ptr %element
}
