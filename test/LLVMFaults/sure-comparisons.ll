; No number is above the largest, but LLVM asks whether it is at least one more, which is the smallest.

; RUN: llc -O0 -mtriple=avr -mcpu=atmega328p < %s | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-llc %s | FileCheck %s --check-prefix=REMEDY

; FAULT:      ldi r{{[0-9]+}}, -128
; REMEDY-NOT: cpc

declare void @act()

define void @always(i16 %n) noinline optnone {
  %within = icmp sle i16 %n, 32767
  br i1 %within, label %then, label %end
then:
  call void @act()
  br label %end
end:
  ret void
}
