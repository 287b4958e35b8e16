; LLVM copies out of flash with memcpy, which reads RAM.

; RUN: llc -mcpu=atmega328p < %s | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-opt -passes=lower-flash-reads %s | llc -mcpu=atmega328p | FileCheck %s --check-prefix=REMEDY

; FAULT:      call memcpy
; REMEDY:     lpm
; REMEDY-NOT: call

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

define void @copy(ptr %to, ptr addrspace(1) %from) optsize {
  call void @llvm.memcpy.p0.p1.i16(ptr %to, ptr addrspace(1) %from, i16 12, i1 false)
  ret void
}
