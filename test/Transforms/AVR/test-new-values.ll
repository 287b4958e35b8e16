; RUN: biplanc-opt -passes=test-new-values %s | FileCheck %s

; CHECK-LABEL: @equal(
; CHECK:       %new = add i8 %old, 1
; CHECK-NEXT:  icmp ne i8 %new, 10
define i1 @equal(i8 %old, ptr %p) {
  %new = add nuw i8 %old, 1
  %r = icmp ne i8 %old, 9
  store i8 %new, ptr %p
  ret i1 %r
}

; The new value goes below 0, so the order becomes a signed one.
; CHECK-LABEL: @below_zero(
; CHECK:       icmp slt i8 %new, 0
define i1 @below_zero(i8 %n, ptr %p) {
  %old = and i8 %n, 127
  %new = add i8 %old, -12
  %r = icmp ult i8 %old, 12
  store i8 %new, ptr %p
  ret i1 %r
}

; 200 - 12 has the sign that 5 - 12 has.
; CHECK-LABEL: @wraps(
; CHECK:       icmp ult i8 %old, 12
define i1 @wraps(i8 %old, ptr %p) {
  %new = add i8 %old, -12
  %r = icmp ult i8 %old, 12
  store i8 %new, ptr %p
  ret i1 %r
}

; CHECK-LABEL: @still_wanted(
; CHECK:       icmp eq i8 %old, 9
define i1 @still_wanted(i8 %old, ptr %p) {
  %new = add i8 %old, 1
  %r = icmp eq i8 %old, 9
  store volatile i8 %new, ptr %p
  store volatile i8 %old, ptr %p
  ret i1 %r
}
