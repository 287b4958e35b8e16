; IPSCCP takes a parameter for constant where a function passes a later one to itself in its place.

; RUN: opt -S -passes=ipsccp %s | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-opt -passes=shield-self-calls,ipsccp %s | FileCheck %s
; RUN: biplanc-opt -passes='default<O2>' %s | FileCheck %s --check-prefix=STANDARD

; %a is 0 in the first two calls, and 7 in the third.
; CHECK-LABEL: @rotate(
; CHECK: call void @rotate({{.*}}, ptr %p)
; CHECK: store i32 %a, ptr %p
; FAULT: store i32 0, ptr %p
; STANDARD: {{i32|\[}} 7
define internal void @rotate(i1 %again, i32 %a, i32 %b, ptr %p) {
  br i1 %again, label %more, label %done
more:
  %next = load volatile i1, ptr %p
  call void @rotate(i1 %next, i32 %b, i32 7, ptr %p)
  ret void
done:
  store i32 %a, ptr %p
  ret void
}

define void @main(i1 %again, ptr %p) {
  call void @rotate(i1 %again, i32 0, i32 0, ptr %p)
  ret void
}
