; RUN: biplanc-opt -passes=print-ranges %s | FileCheck %s

declare i8 @byte()

; Only the difference is tested.
; CHECK: walks: x in [0,256)
define void @walks() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %up, %rise ], [ %down, %fall ], [ %x, %other ]
  %b = call i8 @byte()
  %target = zext i8 %b to i32
  %gap = sub i32 %target, %x
  %below = icmp sgt i32 %gap, 0
  br i1 %below, label %rise, label %other
rise:
  %up = add i32 %x, 1
  br label %loop
other:
  %above = icmp slt i32 %gap, 0
  br i1 %above, label %fall, label %loop
fall:
  %down = add i32 %x, -1
  br label %loop
}

; CHECK: filters: x in [0,{{128|256}})
; CHECK: filters: leaky in [0,{{[0-9]?[0-9]?[0-9]?[0-9]?[0-9]}})
; CHECK: filters: overshoots in full-set
define void @filters() {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %x2, %loop ]
  %leaky = phi i32 [ 0, %entry ], [ %leaky2, %loop ]
  %overshoots = phi i32 [ 0, %entry ], [ %overshoots2, %loop ]
  %b = call i8 @byte()
  %target = zext i8 %b to i32
  %gap = sub i32 %target, %x
  %part = sdiv i32 %gap, 8
  %x2 = add i32 %x, %part
  %lost = ashr i32 %leaky, 4
  %kept = sub i32 %leaky, %lost
  %leaky2 = add i32 %kept, %target
  %gap3 = sub i32 %target, %overshoots
  %part3 = shl i32 %gap3, 2
  %overshoots2 = add i32 %overshoots, %part3
  br label %loop
}

; Only a range that stops at 48 itself is held by the test for it.
; CHECK: queue: count in [0,49)
define void @queue() {
entry:
  br label %loop
loop:
  %count = phi i32 [ 0, %entry ], [ %joined, %joint ], [ %more, %put ]
  %b = call i8 @byte()
  %takes = icmp eq i8 %b, 0
  %has = icmp sgt i32 %count, 0
  %both = and i1 %takes, %has
  br i1 %both, label %take, label %joint
take:
  %less = add i32 %count, -1
  br label %joint
joint:
  %joined = phi i32 [ %less, %take ], [ %count, %loop ]
  %full = icmp eq i32 %joined, 48
  br i1 %full, label %loop, label %put
put:
  %more = add i32 %joined, 1
  br label %loop
}
