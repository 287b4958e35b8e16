; RUN: biplanc-opt -passes=specialise-pins %s | FileCheck %s

@table.pins = internal constant [4 x i8] c"\01\02\03\04"
@port = global i8 0

define internal void @write(i32 %pin, i32 %other) {
  %index = zext i32 %pin to i64
  %entry = getelementptr i8, ptr @table.pins, i64 %index
  %chip = load i8, ptr %entry
  store volatile i8 %chip, ptr @port
  ret void
}

define internal void @pass_on(i32 %pin) {
  call void @write(i32 %pin, i32 5)
  ret void
}

; Calls with one pin share a copy, whatever else they pass.
; CHECK-LABEL: define void @main(
; CHECK-NEXT:  call void @[[TWO:write\.[0-9]+]](i32 2, i32 7)
; CHECK-NEXT:  call void @[[TWO]](i32 2, i32 8)
; CHECK-NEXT:  call void @write(i32 %computed, i32 9)
; CHECK-NEXT:  call void @[[PASS:pass_on\.[0-9]+]](i32 3)
define void @main(i32 %computed) {
  call void @write(i32 2, i32 7)
  call void @write(i32 2, i32 8)
  call void @write(i32 %computed, i32 9)
  call void @pass_on(i32 3)
  ret void
}

; CHECK:      define internal void @[[TWO]](
; CHECK-NEXT: zext i32 2 to i64
; CHECK:      define internal void @[[PASS]](
; CHECK-NEXT: call void @[[THREE:write\.[0-9]+]](i32 3, i32 5)
; CHECK:      define internal void @[[THREE]](
; CHECK-NEXT: zext i32 3 to i64
