; RUN: biplanc-opt -passes=branch-on-selects %s | FileCheck %s

; One branch serves both selects, and the negation runs only when it is chosen.
; CHECK-LABEL: @magnitude(
; CHECK-NEXT:  icmp slt i32 %n, 0
; CHECK-NEXT:  br i1
; CHECK:       %negated = sub i32 0, %n
; CHECK-NOT:   br i1
; CHECK-DAG:   %size = phi i32 [ %negated,
; CHECK-DAG:   %sign = phi i32 [ -1,
define i32 @magnitude(i32 %n) {
  %below = icmp slt i32 %n, 0
  %negated = sub i32 0, %n
  %size = select i1 %below, i32 %negated, i32 %n
  %sign = select i1 %below, i32 -1, i32 1
  %r = add i32 %size, %sign
  ret i32 %r
}

; CHECK-LABEL: @sign_in_loop(
; CHECK:       %wide = sext
; CHECK:       loop:
define i32 @sign_in_loop(i8 %step) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  %wide = sext i8 %step to i32
  %next = add i32 %x, %wide
  %go = icmp slt i32 %next, 1000
  br i1 %go, label %loop, label %end
end:
  ret i32 %next
}

; CHECK-LABEL: @logic(
; CHECK-NEXT:  select i1 %a, i1 %b, i1 false
define i1 @logic(i1 %a, i1 %b) {
  %r = select i1 %a, i1 %b, i1 false
  ret i1 %r
}
