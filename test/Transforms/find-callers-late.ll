; RUN: biplanc-opt -passes=find-callers-late %s | FileCheck %s

target triple = "avr"

; CHECK: module asm "bp_calls:"

declare void @fault(i8) noreturn

define i32 @bp_find_caller(ptr %stack) {
  ret i32 0
}

; The error looks its line up, and has only the bits that some line has.
; CHECK-LABEL: @inner(
; CHECK-SAME:    #[[FRAME:[0-9]+]]
; CHECK:       [[STACK:%.+]] = call {{.*}} @llvm.stacksave
; CHECK-NEXT:  [[FOUND:%.+]] = call {{.*}} @bp_find_caller(ptr [[STACK]])
; CHECK-NEXT:  [[SITE:%.+]] = and i32 [[FOUND]], 12
; CHECK-NEXT:  [[LINE:%.+]] = trunc i32 [[SITE]] to i8
; CHECK-NEXT:  @fault(i8 [[LINE]])
define internal void @inner(i1 %is.bad, i32 "call-site" %caller) {
  %line = trunc i32 %caller to i8
  br i1 %is.bad, label %bad, label %good
bad:
  call void @fault(i8 %line)
  unreachable
good:
  ret void
}

; The library's own calls are climbed past, by their frames.
; CHECK-LABEL: @outer(
; CHECK-SAME:    #[[FRAME]]
; CHECK-NEXT:  @inner(i1 %is.bad, i32 poison)
; CHECK-NEXT:  ret
define internal void @outer(i1 %is.bad, i32 "call-site" %caller) {
  call void @inner(i1 %is.bad, i32 %caller)
  ret void
}

; CHECK-LABEL: @program(
; CHECK-NEXT:  @outer(i1 %a, i32 poison)
; CHECK-NEXT:  asm sideeffect "call-site $0", "n"(i32 4)
; CHECK-NEXT:  @inner(i1 %b, i32 poison)
; CHECK-NEXT:  asm sideeffect "call-site $0", "n"(i32 8)
define void @program(i1 %a, i1 %b) {
  call void @outer(i1 %a, i32 4)
  call void @inner(i1 %b, i32 8)
  ret void
}

; CHECK: attributes #[[FRAME]] = { "marks-frame" }
