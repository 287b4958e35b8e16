; RUN: biplanc-llc %s | FileCheck %s
; RUN: biplanc-llc %s -tidy=false | FileCheck %s --check-prefix=PLAIN

declare void @other(i8)
declare void @fill(ptr)
declare void @many(i64, i16)
declare i1 @hal_stack_exhausted()

; CHECK-LABEL: last:
; CHECK:       jmp other
; CHECK-NOT:   ret
; PLAIN-LABEL: last:
; PLAIN:       call other
; PLAIN-NEXT:  ret
define void @last() {
  call void @other(i8 1)
  ret void
}

; CHECK-LABEL: restores_first:
; CHECK:       call other
; CHECK:       pop
; CHECK-NEXT:  jmp other
define void @restores_first(i8 %kept) {
  call void @other(i8 1)
  call void @other(i8 %kept)
  ret void
}

; CHECK-LABEL: argument_in_a_saved_register:
; CHECK:       call many
; CHECK-NEXT:  pop
define void @argument_in_a_saved_register(i64 %first) {
  call void @many(i64 %first, i16 7)
  ret void
}

; CHECK-LABEL: lends_its_frame:
; CHECK:       call fill
define void @lends_its_frame() {
  %room = alloca i32
  call void @fill(ptr %room)
  ret void
}

; CHECK-LABEL: checks_stack:
; CHECK:       call other
define void @checks_stack() {
  call void asm sideeffect "/* hal_checks_stack */", ""()
  call void @other(i8 1)
  ret void
}

; CHECK-LABEL: has_its_stack_checked:
; CHECK:       call other
define void @has_its_stack_checked() {
  call i1 @hal_stack_exhausted()
  call void @other(i8 1)
  ret void
}

; CHECK-LABEL: of_the_library:
; CHECK:       call other
define void @of_the_library() "marks-frame" {
  call void @other(i8 1)
  ret void
}

; CHECK-LABEL: calls_the_library:
; CHECK:       call other
; CHECK-NEXT:  .Lcall
define void @calls_the_library() {
  call void @other(i8 1)
  call void asm sideeffect "call-site $0", "n"(i32 12)
  ret void
}

; CHECK-LABEL: handler:
; CHECK:       call other
define void @handler() "signal" {
  call void @other(i8 1)
  ret void
}
