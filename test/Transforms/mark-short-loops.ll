; RUN: biplanc-opt -passes='mark-short-loops,function(loop(loop-unroll-full))' %s | FileCheck %s

target triple = "avr"
declare i32 @other(i32)

; CHECK-LABEL:   @few(
; CHECK-COUNT-8: lshr
; CHECK-NOT:     br i1
define i32 @few(i32 %n) optsize {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = phi i32 [ %n, %entry ], [ %y, %loop ]
  %t = mul i32 %x, %x
  %u = xor i32 %t, %i
  %v = lshr i32 %u, 3
  %y = add i32 %v, %x
  %next = add i32 %i, 1
  %go = icmp ult i32 %next, 8
  br i1 %go, label %loop, label %end
end:
  ret i32 %y
}

; CHECK-LABEL: @more(
; CHECK:       br i1 %go
define i32 @more(i32 %n) optsize {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = phi i32 [ %n, %entry ], [ %y, %loop ]
  %t = mul i32 %x, %x
  %u = xor i32 %t, %i
  %v = lshr i32 %u, 3
  %y = add i32 %v, %x
  %next = add i32 %i, 1
  %go = icmp ult i32 %next, 9
  br i1 %go, label %loop, label %end
end:
  ret i32 %y
}

; CHECK-LABEL: @calls(
; CHECK:       br i1 %go
define i32 @calls(i32 %n) optsize {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %loop ]
  %x = phi i32 [ %n, %entry ], [ %y, %loop ]
  %t = call i32 @other(i32 %x)
  %u = xor i32 %t, %i
  %v = lshr i32 %u, 3
  %y = add i32 %v, %x
  %next = add i32 %i, 1
  %go = icmp ult i32 %next, 8
  br i1 %go, label %loop, label %end
end:
  ret i32 %y
}
