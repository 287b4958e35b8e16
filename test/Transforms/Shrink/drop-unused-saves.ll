; RUN: env BIPLANC_TESTING=llvm-only biplanc-llc %s | FileCheck %s
; RUN: env BIPLANC_TESTING=llvm-only biplanc-llc %s -tidy=false | FileCheck %s --check-prefix=PLAIN

declare void @other()

; Only the low byte is wanted after the call, but registers go in pairs.
; CHECK-LABEL: keeps_a_pair:
; CHECK:       push r16
; CHECK-NOT:   r17
; CHECK:       pop r16
; CHECK-NOT:   r17
; CHECK:       ret
; PLAIN-LABEL: keeps_a_pair:
; PLAIN:       push r17
define i16 @keeps_a_pair(i16 %number, i1 %calls) {
  br i1 %calls, label %call, label %end
call:
  call void @other()
  br label %end
end:
  %low = and i16 %number, 255
  ret i16 %low
}
