; RUN: env BIPLANC_TESTING=list-refusals biplanc-llc %s 2> %t.refused | FileCheck %s
; RUN: FileCheck %s --check-prefix=REFUSED --match-full-lines --implicit-check-not=LLVM < %t.refused
; RUN: biplanc-llc -small %s | FileCheck %s --check-prefix=SMALL

@count = global i32 0
@flag = global i8 0

; A byte that is constant, or only changes its name, costs nothing.
; CHECK-LABEL: middle_byte:
; CHECK:       mov r24, r23
; CHECK-NEXT:  ret
define i8 @middle_byte(i32 %n) {
  %moved = lshr i32 %n, 8
  %r = trunc i32 %moved to i8
  ret i8 %r
}

; The upper bytes are touched only by a carry.
; CHECK-LABEL: tick:
; CHECK:       lds [[LOW:r[0-9]+]], count{{$}}
; CHECK-NEXT:  subi [[LOW]], {{-1|255}}
; CHECK-NEXT:  sts count, [[LOW]]
; CHECK-NEXT:  br{{lo|sh}}
; CHECK:       lds {{.*}}, count+3
; SMALL-LABEL: tick:
; SMALL-NOT:   br{{lo|sh}}
; SMALL:       ret
define void @tick() {
  %old = load i32, ptr @count
  %new = add i32 %old, 1
  store i32 %new, ptr @count
  ret void
}

; They are loaded only if the lowest is equal.
; CHECK-LABEL: is_due:
; CHECK:       lds [[LOW:r[0-9]+]], count{{$}}
; CHECK-NEXT:  cpi [[LOW]], 100
; CHECK-NEXT:  brne
; CHECK:       lds {{.*}}, count+1
define void @is_due() {
  %n = load i32, ptr @count
  %due = icmp eq i32 %n, 100
  br i1 %due, label %act, label %end
act:
  store i8 0, ptr @flag
  br label %end
end:
  ret void
}

; CHECK-LABEL: signed_product:
; CHECK:       muls
; CHECK-NOT:   mul
; CHECK:       ret
define i16 @signed_product(i8 %a, i8 %b) {
  %x = sext i8 %a to i16
  %y = sext i8 %b to i16
  %r = mul i16 %x, %y
  ret i16 %r
}

define internal void @low_byte(i32 %n) {
  %low = trunc i32 %n to i8
  store volatile i8 %low, ptr @flag
  ret void
}

; The callee reads one byte and changes no register, so nothing is saved.
; CHECK-LABEL: across_call:
; CHECK-NOT:   {{push|ldi r2[345]}}
; CHECK:       ldi r22, 120
; CHECK-NOT:   {{push|ldi r2[345]}}
; CHECK:       call low_byte
define i8 @across_call(i8 %kept) {
  call void @low_byte(i32 u0x12345678)
  %r = add i8 %kept, 1
  ret i8 %r
}

; `eor` takes no constant.
; CHECK-LABEL: constant_in_loop:
; CHECK:       ldi [[KEY:r[0-9]+]], 90
; CHECK:       .LBB
; CHECK-NOT:   ldi
; CHECK:       eor {{.*}}, [[KEY]]
define void @constant_in_loop() {
entry:
  br label %loop
loop:
  %old = load volatile i8, ptr @flag
  %new = xor i8 %old, 90
  store volatile i8 %new, ptr @flag
  br label %loop
}

; REFUSED: halved is left to LLVM: a type that is not a few bytes
define float @halved(float %x) {
  %r = fmul float %x, 0.5
  ret float %r
}
