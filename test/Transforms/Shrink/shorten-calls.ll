; RUN: biplanc-llc %s -linked | FileCheck %s --check-prefixes=CHECK,WITH-C
; RUN: biplanc-llc %s -linked -alone | FileCheck %s --check-prefixes=CHECK,ALONE
; RUN: biplanc-llc %s | not grep rcall

declare void @foreign()

define void @far() {
  ret void
}

define void @filler() {
  call void asm sideeffect ".space 4096", ""()
  ret void
}

define void @near() {
  ret void
}

define weak void @replaceable() {
  ret void
}

define void @elsewhere() section ".bootloader" {
  ret void
}

; CHECK-LABEL: caller:
; CHECK:       rcall near
; CHECK-NEXT:  {{[[:space:]]}}call far
; CHECK:       {{[[:space:]]}}call foreign
; CHECK:       {{[[:space:]]}}call replaceable
; CHECK:       {{[[:space:]]}}call elsewhere
; CHECK:       rjmp near
define void @caller() {
  call void @near()
  call void @far()
  call void @foreign()
  call void @replaceable()
  call void @elsewhere()
  call void @near()
  ret void
}

; C's libraries could lie in between.
; CHECK-LABEL: divides:
; WITH-C:      {{[[:space:]]}}call __udivmodhi4
; ALONE:       rcall __udivmodhi4
define i16 @divides(i16 %a, i16 %b) {
  %quotient = udiv i16 %a, %b
  ret i16 %quotient
}
