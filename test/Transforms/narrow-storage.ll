; RUN: biplanc-opt -passes='narrow-storage,function(instcombine<no-verify-fixpoint>)' %s | FileCheck %s

; CHECK: @readings = internal global [8 x i16] zeroinitializer
; CHECK: @steps = internal constant [2 x i8] c"\80\7F"
; CHECK: @one_over = internal constant [2 x i16] [i16 -1, i16 128]
; CHECK: @any = internal global i32 0
@readings = internal global [8 x i32] zeroinitializer
@steps = internal constant [2 x i32] [i32 -128, i32 127]
@one_over = internal constant [2 x i32] [i32 -1, i32 128]
@any = internal global i32 0

; CHECK-LABEL: @put(
; CHECK:       getelementptr i16, ptr %array, i64 %i
; CHECK:       store i16
; CHECK:       @llvm.memset{{.*}}, i8 0, i64 16,
define internal void @put(ptr dereferenceable(32) %array, i64 %i, i32 %value) {
  %at = getelementptr nuw i32, ptr %array, i64 %i
  store i32 %value, ptr %at
  call void @pause()
  call void @llvm.memset.p0.i64(ptr %array, i8 0, i64 32, i1 false)
  ret void
}

; CHECK-LABEL: @use(
; CHECK:       load i16, ptr getelementptr{{.*}}(i8, ptr @readings, i64 6)
; CHECK:       zext i16
; CHECK:       load i8
; CHECK:       sext i8
define i32 @use(i64 %i, i32 %n) {
  store i32 %n, ptr @any
  %reading = and i32 %n, 65535
  call void @put(ptr @readings, i64 %i, i32 %reading)
  %third = load i32, ptr getelementptr (i8, ptr @readings, i64 12)
  %at = getelementptr i32, ptr @steps, i64 %i
  %step = load i32, ptr %at
  %r = add i32 %third, %step
  ret i32 %r
}

; Each step may wrap, so only their sum is divided.
; CHECK-LABEL: @two_steps(
; CHECK:       [[SUM:%.*]] = add i64 %j, %i
; CHECK:       [[INDEX:%.*]] = and i64 [[SUM]], [[#%d,0x3FFFFFFFFFFFFFFF]]
; CHECK:       getelementptr i8, ptr @steps, i64 [[INDEX]]
define i32 @two_steps(i64 %i, i64 %j) {
  %half_way = getelementptr i32, ptr @steps, i64 %i
  %at = getelementptr i32, ptr %half_way, i64 %j
  %step = load i32, ptr %at
  ret i32 %step
}

declare void @pause()
