; LLVM calls floorf and its like, which avr-libc does not have. runtime/avr/link.ld gives them.

; RUN: llc -mcpu=atmega328p < %s | FileCheck %s
; RUN: llvm-nm %build/share/biplanc/runtime/atmega328p/libm.a | FileCheck %s --check-prefix=LIBRARY --implicit-check-not=floorf

; CHECK:   call floorf
; LIBRARY: T floor{{$}}

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

define float @down(float %x) {
  %whole = call float @llvm.floor.f32(float %x)
  ret float %whole
}
