; RUN: biplanc-opt -passes=promote-globals %s | FileCheck %s

@count = internal global i32 0
@seen = internal global i32 0
@shared = internal global i32 0
declare i1 @device()

define internal void @look() {
  %n = load i32, ptr @seen
  ret void
}

; A device cannot reach @count, but @look reads @seen, and an interrupt @shared.
; CHECK-LABEL: @turns(
; CHECK:       load i32, ptr @count
; CHECK:       loop:
; CHECK-NOT:   ptr @count
; CHECK:       store i32 %next, ptr @seen
; CHECK:       store volatile i32 %next, ptr @shared
; CHECK:       end:
; CHECK-NEXT:  store i32 %next, ptr @count
define internal void @turns() {
entry:
  br label %loop
loop:
  %old = load i32, ptr @count
  %next = add i32 %old, 1
  store i32 %next, ptr @count
  store i32 %next, ptr @seen
  store volatile i32 %next, ptr @shared
  call void @look()
  %go = call i1 @device()
  br i1 %go, label %loop, label %end
end:
  ret void
}

@exposed = internal global i32 0

define i32 @exported() {
  %n = load i32, ptr @exposed
  ret i32 %n
}

; Code outside the module can call @exported, even from a function with no end.
; CHECK-LABEL: @main(
; CHECK:       loop:
; CHECK-NEXT:  store i32 1, ptr @exposed
define void @main() noreturn {
entry:
  call void @turns()
  br label %loop
loop:
  store i32 1, ptr @exposed
  %go = call i1 @device()
  br label %loop
}

; A handler that reads a global may run at a barrier, so the store stays in front.
; CHECK-LABEL: @signals(
; CHECK: store i32 %n, ptr @signal
; CHECK-NEXT: asm sideeffect
@signal = internal global i32 0

define i32 @handler() {
  %seen = load i32, ptr @signal
  ret i32 %seen
}

define void @signals(i32 %n) noreturn {
  br label %loop
loop:
  store i32 %n, ptr @signal
  call void asm sideeffect "", "~{memory}"()
  br label %loop
}

@published = internal global i32 0

define i32 @other_thread() {
  %n = load i32, ptr @published
  ret i32 %n
}

; At a fence another thread, or a signal's handler, may look.
; CHECK-LABEL: @publishes(
; CHECK:       loop:
; CHECK-NEXT:  store i32 1, ptr @published
; CHECK-NEXT:  fence
define internal void @publishes(i1 %go) {
entry:
  br label %loop
loop:
  store i32 1, ptr @published
  fence seq_cst
  br i1 %go, label %loop, label %end
end:
  ret void
}

@thrown = internal global i32 0
declare i32 @llvm.eh.sjlj.setjmp(ptr)
declare void @leaf() nocallback

; A function that never calls back may still jump to where a buffer was filled.
; CHECK-LABEL: @catches(
; CHECK:       loop:
; CHECK-NEXT:  store i32 1, ptr @thrown
define internal i32 @catches(ptr %buffer, i1 %go) {
entry:
  %again = call i32 @llvm.eh.sjlj.setjmp(ptr %buffer)
  %first = icmp eq i32 %again, 0
  br i1 %first, label %loop, label %end
loop:
  store i32 1, ptr @thrown
  call void @leaf()
  br i1 %go, label %loop, label %end
end:
  %n = load i32, ptr @thrown
  ret i32 %n
}

@events = internal global i8 0

define void @__vector_9() {
  store i8 1, ptr @events
  ret void
}

; Writing back what was read before the loop could lose the handler's store.
; CHECK-LABEL: @seldom_clears(
; CHECK:       clear:
; CHECK-NEXT:  store i8 0, ptr @events
define internal void @seldom_clears(i1 %clears, i1 %go) {
entry:
  br label %loop
loop:
  br i1 %clears, label %clear, label %next
clear:
  store i8 0, ptr @events
  br label %next
next:
  br i1 %go, label %loop, label %end
end:
  ret void
}
