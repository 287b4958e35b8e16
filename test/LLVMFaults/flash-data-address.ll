; LLVM takes a stored pointer to data in flash for one to a function, and halves it.

; RUN: llc -mcpu=atmega328p < %s 2>&1 | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-opt -passes=address-flash-in-bytes %s | llc -mcpu=atmega328p | FileCheck %s --check-prefix=REMEDY

; FAULT:  .short pm(text)
; REMEDY: .short text

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

@text = addrspace(1) constant i8 1
@pointer = global ptr addrspace(1) @text
