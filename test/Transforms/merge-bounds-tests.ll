; RUN: biplanc-opt -passes=merge-bounds-tests %s | FileCheck %s

; CHECK-LABEL: @both_ends(
; CHECK:       br i1 false, label %out, label %second
; CHECK:       icmp uge i32 %x, 16
define i32 @both_ends(i32 %x) {
first:
  %low = icmp slt i32 %x, 0
  br i1 %low, label %out, label %second
second:
  %high = icmp sgt i32 %x, 15
  br i1 %high, label %out, label %in
in:
  ret i32 %x
out:
  %r = phi i32 [ 7, %first ], [ 7, %second ]
  ret i32 %r
}

; CHECK-LABEL: @other_results(
; CHECK:       br i1 %low
define i32 @other_results(i32 %x) {
first:
  %low = icmp slt i32 %x, 0
  br i1 %low, label %out, label %second
second:
  %high = icmp sgt i32 %x, 15
  br i1 %high, label %out, label %in
in:
  ret i32 %x
out:
  %r = phi i32 [ 7, %first ], [ 9, %second ]
  ret i32 %r
}

; CHECK-LABEL: @from_one(
; CHECK:       br i1 %low
define i32 @from_one(i32 %x) {
first:
  %low = icmp slt i32 %x, 1
  br i1 %low, label %out, label %second
second:
  %high = icmp sgt i32 %x, 15
  br i1 %high, label %out, label %in
in:
  ret i32 %x
out:
  %r = phi i32 [ 7, %first ], [ 7, %second ]
  ret i32 %r
}
