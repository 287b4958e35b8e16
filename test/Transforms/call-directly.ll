; RUN: biplanc-opt -passes=call-directly %s | FileCheck %s

@short = internal constant [3 x ptr] [ptr @a, ptr @b, ptr @a]
@long = internal constant [9 x ptr] [ptr @c, ptr @c, ptr @c, ptr @c, ptr @c, ptr @c, ptr @c, ptr @c, ptr @c]

define internal i32 @a(i32 %n) { ret i32 1 }
define internal i32 @b(i32 %n) { ret i32 2 }
define internal i32 @c(i32 %n) { ret i32 3 }

; CHECK-LABEL: @few(
; CHECK:       switch i64 %i, label %[[FIRST:.*]] [
; CHECK-NEXT:    i64 1, label %[[SECOND:.*]]
; CHECK-NEXT:    i64 2, label %[[THIRD:.*]]
; CHECK:       {{^}}[[FIRST]]:
; CHECK-NEXT:  call i32 @a(i32 7)
; CHECK:       {{^}}[[SECOND]]:
; CHECK-NEXT:  call i32 @b(i32 7)
; CHECK:       {{^}}[[THIRD]]:
; CHECK-NEXT:  call i32 @a(i32 7)
; CHECK:       [[R:%.*]] = phi
; CHECK-NEXT:  ret i32 [[R]]
define i32 @few(i64 %i) {
  %entry = getelementptr ptr, ptr @short, i64 %i
  %f = load ptr, ptr %entry
  %r = call i32 %f(i32 7)
  ret i32 %r
}

; CHECK-LABEL: @many(
; CHECK:       call i32 %f(
define i32 @many(i64 %i) {
  %entry = getelementptr ptr, ptr @long, i64 %i
  %f = load ptr, ptr %entry
  %r = call i32 %f(i32 7)
  ret i32 %r
}
