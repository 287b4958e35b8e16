; RUN: biplanc-opt -passes=page-arrays %s | FileCheck %s
; RUN: sed /^!/d %s | biplanc-opt -passes=page-arrays | FileCheck %s --check-prefix=UNKNOWN
; UNKNOWN-NOT: bp_page

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

; RAM starts at 96 here, as on an ATtiny85, which leaves 160 bytes.
; CHECK:      @large = internal global [150 x i8] zeroinitializer{{$}}
; CHECK-NEXT: @filled = internal global [2 x i8] c"ab"{{$}}
; CHECK-NEXT: @flags = {{.*}} section ".bss.bp_page"
; CHECK-NEXT: @counts = {{.*}} section ".bss.bp_page"
@large = internal global [150 x i8] zeroinitializer
@counts = internal global [4 x i16] zeroinitializer
@filled = internal global [2 x i8] c"ab"
@flags = internal global [4 x i8] zeroinitializer

; 56 + 40 is the start of RAM, and the next element is one further.
; CHECK-LABEL: @next_flag(
; CHECK:       [[LOW:%.*]] = add i8 {{.*}}, 56
; CHECK-NEXT:  [[Z:%.*]] = inttoptr i8 [[LOW]] to ptr
; CHECK-NEXT:  getelementptr i8, ptr [[Z]], i16 41
define i8 @next_flag(i8 %i) {
  %wide = zext i8 %i to i16
  %own = getelementptr i8, ptr @flags, i16 %wide
  %next = getelementptr i8, ptr %own, i16 1
  %r = load i8, ptr %next
  ret i8 %r
}

; An index that may be negative could take the pointer out of the page, so its
; constant part is not left to the displacement.
; CHECK-LABEL: @signed_index(
; CHECK:       mul i8 {{.*}}, 2
; CHECK-NEXT:  add i8 {{.*}}, 62
; CHECK:       getelementptr i8, ptr {{.*}}, i16 44
define void @signed_index(i16 %i) {
  %own = getelementptr i16, ptr @counts, i16 %i
  %further = getelementptr i16, ptr %own, i16 3
  store i16 1, ptr %further
  ret void
}

; CHECK-LABEL: @others(
; CHECK-NOT:   inttoptr
define void @others(i16 %i) {
  %from = getelementptr i8, ptr @filled, i16 %i
  %to = getelementptr i8, ptr @large, i16 %i
  %v = load i8, ptr %from
  store i8 %v, ptr %to
  ret void
}

!llvm.module.flags = !{!0}
!0 = !{i32 1, !"ram-start", i32 96}
