; Given a choice of addresses in flash, LLVM reads a pointer from address 0.

; RUN: llc -mcpu=atmega328p < %s 2>&1 | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-opt -passes=lower-flash-reads %s | llc -mcpu=atmega328p | FileCheck %s --check-prefix=REMEDY

; FAULT:      ldi r30, 0
; REMEDY-NOT: ldi r30, 0
; REMEDY:     lpm

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

define ptr @either(ptr addrspace(1) %a, ptr addrspace(1) %b, i1 %first) {
  %chosen = select i1 %first, ptr addrspace(1) %a, ptr addrspace(1) %b
  %pointer = load ptr, ptr addrspace(1) %chosen
  ret ptr %pointer
}
