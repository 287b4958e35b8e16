; RUN: biplanc-llc %s | FileCheck %s

@g = global i8 0

; CHECK-LABEL: unequal:
; CHECK:       cpse r24, r22
; CHECK-NOT:   br
; CHECK:       sts g, r24
define void @unequal(i8 %a, i8 %b) optsize {
  %c = icmp ne i8 %a, %b
  br i1 %c, label %act, label %end
act:
  store volatile i8 %a, ptr @g
  br label %end
end:
  store volatile i8 %b, ptr @g
  ret void
}

; CHECK-LABEL: equal:
; CHECK:       cp r24, r22
; CHECK-NEXT:  brne
define void @equal(i8 %a, i8 %b) optsize {
  %c = icmp eq i8 %a, %b
  br i1 %c, label %act, label %end
act:
  store volatile i8 %a, ptr @g
  br label %end
end:
  store volatile i8 %b, ptr @g
  ret void
}

; CHECK-LABEL: bit:
; CHECK-NOT:   mov
; CHECK:       sbrc r24, 5
; CHECK-NOT:   br
; CHECK:       sts g, r24
define void @bit(i8 %a, i8 %b) optsize {
  %m = and i8 %a, 32
  %c = icmp ne i8 %m, 0
  br i1 %c, label %act, label %end
act:
  store volatile i8 %a, ptr @g
  br label %end
end:
  store volatile i8 %b, ptr @g
  ret void
}

; CHECK-LABEL: negative:
; CHECK:       sbrc r24, 7
define void @negative(i8 %a, i8 %b) optsize {
  %c = icmp slt i8 %a, 0
  br i1 %c, label %act, label %end
act:
  store volatile i8 %a, ptr @g
  br label %end
end:
  store volatile i8 %b, ptr @g
  ret void
}

; CHECK-LABEL: pin:
; CHECK:       sbis 3, 2
define void @pin(i8 %a, i8 %b) optsize {
  %p = load volatile i8, ptr inttoptr (i16 35 to ptr)
  %m = and i8 %p, 4
  %c = icmp eq i8 %m, 0
  br i1 %c, label %act, label %end
act:
  store volatile i8 %a, ptr @g
  br label %end
end:
  store volatile i8 %b, ptr @g
  ret void
}

; CHECK-LABEL: pair:
; CHECK:       adiw r24, 63
define i16 @pair(i16 %n) {
  %r = add i16 %n, 63
  ret i16 %r
}

; CHECK-LABEL: last_comparison:
; CHECK:       cpi r24, 232
; CHECK-NEXT:  sbci r25, 3
define void @last_comparison(i16 %n) {
  %c = icmp ult i16 %n, 1000
  br i1 %c, label %act, label %end
act:
  store volatile i8 0, ptr @g
  br label %end
end:
  ret void
}

; r1 has the upper byte of the first product.
; CHECK-LABEL: between_products:
; CHECK-NOT:   cpse
; CHECK:       ret
define i8 @between_products(i8 %a, i8 %b, i8 %c, i8 %d) optsize {
entry:
  %first = mul i8 %a, %b
  %isZero = icmp eq i8 %c, 0
  br i1 %isZero, label %end, label %act
act:
  %more = add i8 %first, 1
  br label %end
end:
  %either = phi i8 [ %first, %entry ], [ %more, %act ]
  %second = mul i8 %either, %d
  ret i8 %second
}
