; RUN: biplanc-opt -passes=assert-ranges %s | FileCheck %s

; A value that leaves its range taints what comes of it, and traps where that is stored.
; CHECK-LABEL: @masked(
; CHECK:       [[LOW:%.*]] = sub i32 %low, 0
; CHECK-NEXT:  [[FIRST:%.*]] = icmp uge i32 [[LOW]], 16
; CHECK:       [[MOVED:%.*]] = sub i32 %moved, 5
; CHECK-NEXT:  [[SECOND:%.*]] = icmp uge i32 [[MOVED]], 16
; CHECK-NEXT:  [[EITHER:%.*]] = or i1 [[FIRST]], [[SECOND]]
; CHECK:       call void @trap.if.out.of.range(i1 {{.*}})
; CHECK-NEXT:  store i32 %moved
define void @masked(i32 %n, ptr %p) {
  %low = and i32 %n, 15
  %moved = add i32 %low, 5
  store i32 %moved, ptr %p
  ret void
}

; What a guard shows is checked at the use, and code that is thought dead traps.
; CHECK-LABEL: @guarded(
; CHECK:       small:
; CHECK:       icmp uge i32 {{.*}}, 10
; CHECK:       never:
; CHECK-NEXT:  call void @trap.if.out.of.range(i1 true)
define i32 @guarded(i32 %n) {
  %below = icmp ult i32 %n, 10
  br i1 %below, label %small, label %end
small:
  %above = icmp ugt i32 %n, 20
  br i1 %above, label %never, label %end
never:
  br label %end
end:
  ret i32 0
}
