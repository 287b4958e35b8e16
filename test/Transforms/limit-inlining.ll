; RUN: biplanc-opt -passes=limit-inlining %s | FileCheck %s --check-prefixes=CHECK,FAST
; RUN: sed 's/^;!/!/' %s | biplanc-opt -passes=limit-inlining | FileCheck %s --check-prefixes=CHECK,SMALL

@g = global i32 0

; CHECK:      Function Attrs: noinline optsize
; CHECK-NEXT: @often(
define internal void @often() optsize {
  store volatile i32 0, ptr @g
  store volatile i32 1, ptr @g
  store volatile i32 2, ptr @g
  store volatile i32 3, ptr @g
  store volatile i32 4, ptr @g
  store volatile i32 5, ptr @g
  store volatile i32 6, ptr @g
  store volatile i32 7, ptr @g
  store volatile i32 8, ptr @g
  ret void
}

; FAST:       Function Attrs: optsize
; SMALL:      Function Attrs: noinline optsize
; CHECK-NEXT: @thrice(
define internal void @thrice() optsize {
  store volatile i32 0, ptr @g
  store volatile i32 1, ptr @g
  store volatile i32 2, ptr @g
  store volatile i32 3, ptr @g
  store volatile i32 4, ptr @g
  store volatile i32 5, ptr @g
  store volatile i32 6, ptr @g
  store volatile i32 7, ptr @g
  store volatile i32 8, ptr @g
  ret void
}

; A constant argument may leave nothing of it.
; CHECK:      Function Attrs: optsize
; CHECK-NEXT: @chosen(
define internal void @chosen(i1 %wanted) optsize {
  br i1 %wanted, label %work, label %end
work:
  store volatile i32 0, ptr @g
  store volatile i32 1, ptr @g
  store volatile i32 2, ptr @g
  store volatile i32 3, ptr @g
  store volatile i32 4, ptr @g
  store volatile i32 5, ptr @g
  store volatile i32 6, ptr @g
  store volatile i32 7, ptr @g
  store volatile i32 8, ptr @g
  br label %end
end:
  ret void
}

define void @caller() {
  call void @often()
  call void @often()
  call void @often()
  call void @often()
  call void @often()
  call void @often()
  call void @often()
  call void @often()
  call void @thrice()
  call void @thrice()
  call void @thrice()
  call void @chosen(i1 false)
  call void @chosen(i1 false)
  call void @chosen(i1 false)
  call void @chosen(i1 false)
  call void @chosen(i1 false)
  call void @chosen(i1 false)
  call void @chosen(i1 false)
  call void @chosen(i1 false)
  ret void
}

;!llvm.module.flags = !{!0}
;!0 = !{i32 7, !"saves-room", i32 1}
