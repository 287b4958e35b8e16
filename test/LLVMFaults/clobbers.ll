; LLVM keeps a product in r0 across whatever does not declare that it changes r0: assembly, which GCC lets do so, an
; atomic access, or a write of the stack pointer. test/Expansions/pseudos.test lists all that is not declared.

; RUN: llc -mcpu=atmega328p < %s | FileCheck %s --check-prefix=FAULT
; RUN: biplanc-llc -mcpu=atmega328p %s | FileCheck %s --check-prefix=REMEDY
; RUN: not env BIPLANC_TESTING=llvm-only,without-clobbers biplanc-llc -mcpu=atmega328p %s 2>&1 | FileCheck %s --check-prefix=VERIFIER

; FAULT-COUNT-3: sts 256, r0
; REMEDY-NOT:    sts 256, r0

; VERIFIER: internal error: {{.*}}, as r0 has been overwritten

target datalayout = "e-P1-p:16:8-i8:8-i16:8-i32:8-i64:8-f32:8-f64:8-n8:16-a:8"
target triple = "avr"

define void @assembly(i8 %a, i8 %b) {
  %product = mul i8 %a, %b
  store volatile i8 %product, ptr inttoptr (i16 257 to ptr)
  call void asm sideeffect "lpm", ""()
  store volatile i8 %product, ptr inttoptr (i16 256 to ptr)
  ret void
}

define void @atomic(i8 %a, i8 %b, ptr %p) {
  %product = mul i8 %a, %b
  store atomic i8 %product, ptr %p seq_cst, align 1
  store volatile i8 %product, ptr inttoptr (i16 256 to ptr)
  ret void
}

define void @stack(i8 %a, i8 %b, ptr %p) {
  %product = mul i8 %a, %b
  store volatile i8 %product, ptr inttoptr (i16 257 to ptr)
  call void @llvm.stackrestore(ptr %p)
  store volatile i8 %product, ptr inttoptr (i16 256 to ptr)
  ret void
}
