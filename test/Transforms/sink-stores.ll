; RUN: biplanc-opt -passes=sink-stores %s | FileCheck %s

@slot = internal global i32 0
@seen = internal global i32 0
@checked = internal global i32 0
@table = internal global [8 x i32] zeroinitializer
declare void @fail() noreturn

; CHECK-LABEL: @wraps(
; CHECK-NOT:   store
; CHECK:       br i1 %full
; CHECK:       store i32 %new, ptr @slot
; CHECK:       store i32 0, ptr @slot
define internal void @wraps(i32 %new) {
  store i32 %new, ptr @slot
  %full = icmp sge i32 %new, 8
  br i1 %full, label %reset, label %end
reset:
  store i32 0, ptr @slot
  br label %end
end:
  ret void
}

; The program ends on the other side.
; CHECK-LABEL: @passes_check(
; CHECK:       fine:
; CHECK-NEXT:  store i32 %new, ptr @checked
define internal void @passes_check(i32 %new) {
  store i32 %new, ptr @checked
  %ok = icmp ult i32 %new, 8
  br i1 %ok, label %fine, label %fault
fine:
  ret void
fault:
  call void @fail()
  unreachable
}

define internal i32 @look() {
  %r = load i32, ptr @seen
  ret i32 %r
}

; CHECK-LABEL: @read_by_callee(
; CHECK-NEXT:  store i32 %new, ptr @seen
define internal void @read_by_callee(i32 %new, i1 %full) {
  store i32 %new, ptr @seen
  br i1 %full, label %reset, label %end
reset:
  call i32 @look()
  store i32 0, ptr @seen
  br label %end
end:
  ret void
}

; The next turn stores through the same pointer, but to another element.
; CHECK-LABEL: @fills(
; CHECK:       store i32 %i, ptr %own
; CHECK:       br i1 %go
define internal void @fills() {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %own = getelementptr i32, ptr @table, i32 %i
  store i32 %i, ptr %own
  %next = add i32 %i, 1
  %go = icmp ult i32 %next, 8
  br i1 %go, label %loop, label %end
end:
  ret void
}
