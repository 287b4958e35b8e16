; LLVM takes an offset of 32,768 or more for a negative one.

; RUN: opt -S -passes=instcombine,gvn %s | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-opt -passes='hide-large-objects,halve-large-fills,function(instcombine,gvn),reveal-large-objects' %s \
; RUN:   | FileCheck %s --check-prefix=REMEDY

; FAULT:      ret i16 poison
; FAULT:      ret i8 %value
; REMEDY:     @table = internal constant
; REMEDY:     ret i16 %pair
; REMEDY-NOT: ret i8 %value

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

@table = internal constant { [36000 x i8], i8, i8 } { [36000 x i8] zeroinitializer, i8 7, i8 0 }
@array = internal global [40000 x i8] zeroinitializer

define i16 @read() {
  %pair = load i16, ptr getelementptr nuw (i8, ptr @table, i16 36000)
  ret i16 %pair
}

define i8 @fill(i8 %value) {
  %element = getelementptr nuw i8, ptr @array, i16 36000
  store i8 %value, ptr %element
  call void @llvm.memset(ptr @array, i8 0, i16 40000, i1 false)
  %cleared = load i8, ptr %element
  ret i8 %cleared
}
