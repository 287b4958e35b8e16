; LLVM stores a label's address in bytes, where ijmp takes one in words.

; RUN: llc -mcpu=atmega328p < %s 2>&1 | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-opt -passes=number-labels %s | llc -mcpu=atmega328p | FileCheck %s --check-prefix=REMEDY

; FAULT:      ijmp
; FAULT:      .short .Ltmp
; REMEDY-NOT: ijmp
; REMEDY:     .short 1

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

@label = global ptr addrspace(1) blockaddress(@jump, %one)

define i8 @jump(ptr addrspace(1) %to) {
  indirectbr ptr addrspace(1) %to, [label %one, label %two]
one:
  ret i8 1
two:
  ret i8 2
}
