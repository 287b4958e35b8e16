/* AVR firmware. biplanc defines bp_flash_start, bp_ram_start, bp_ram_size and
   bp_stack_reserve, and checks by itself that the sections fit.

   The names that start with __ are the ones that libgcc and avr-libc use. */

ENTRY(bp_flash_start)

/* ELF has one address space, so by convention RAM appears this far up it. */
bp_ram_offset = 0x800000;

/* LLVM calls a function of floats by C99's name, which avr-libc has only as a
   macro. Its double is a float. */
PROVIDE(acosf = acos);
PROVIDE(asinf = asin);
PROVIDE(atanf = atan);
PROVIDE(atan2f = atan2);
PROVIDE(cbrtf = cbrt);
PROVIDE(ceilf = ceil);
PROVIDE(copysignf = copysign);
PROVIDE(cosf = cos);
PROVIDE(coshf = cosh);
PROVIDE(expf = exp);
PROVIDE(fdimf = fdim);
PROVIDE(floorf = floor);
PROVIDE(fmaf = fma);
PROVIDE(fmaxf = fmax);
PROVIDE(fminf = fmin);
PROVIDE(fmodf = fmod);
PROVIDE(frexpf = frexp);
PROVIDE(hypotf = hypot);
PROVIDE(ldexpf = ldexp);
PROVIDE(logf = log);
PROVIDE(log10f = log10);
PROVIDE(lrintf = lrint);
PROVIDE(lroundf = lround);
PROVIDE(powf = pow);
PROVIDE(roundf = round);
PROVIDE(sinf = sin);
PROVIDE(sinhf = sinh);
PROVIDE(tanf = tan);
PROVIDE(tanhf = tanh);
PROVIDE(truncf = trunc);

/* These take their sections before .data takes all the other variables. */
OVERWRITE_SECTIONS
{
  /* See lib/Transforms/AVR/PageArrays.cpp. */
  .bss.page bp_ram_offset + bp_ram_start (NOLOAD) : AT(ADDR(.bss.page))
  {
    KEEP(*(.bss.bp_page))
  }
  .bss (NOLOAD) : AT(ADDR(.bss))
  {
    /* Start-up then clears .data too, before it fills it. */
    __bss_start = SIZEOF(.bss.page) ? ADDR(.bss.page) : .;
    *(.bss .bss.* COMMON)
    __bss_end = .;
    *(.noinit .noinit.*)
    __heap_start = .;
  }
}

SECTIONS
{
  /* The runtime calls constructors later than these would, once it can print. */
  /DISCARD/ : { *libgcc.a:_ctors.o(*) *libgcc.a:_dtors.o(*) }
  /* The linker's own empty tables would align .data. */
  /DISCARD/ : { *(.got .got.*) }

  .text bp_flash_start :
  {
    KEEP(*(.vectors))
    /* `lpm` reaches only the first 64 KB. */
    bp_banks = .;
    *(.progmem[1-5].*)
    ASSERT(. == bp_banks, "an object uses a numbered bank of flash, which biplanc does not lay out; use __flash");
    *(.progmem*)
    bp_constructors = .;
    KEEP(*(.ctors))
    KEEP(*(SORT_BY_NAME(.ctors.*)))
    bp_constructors_end = .;
    bp_destructors = .;
    KEEP(*(.dtors))
    KEEP(*(SORT_BY_NAME(.dtors.*)))
    bp_destructors_end = .;
    ASSERT(ABSOLUTE(.) <= 0x10000, "the constants in flash take more than 64 KB");
    . = ALIGN(2);
    /* A pointer to a function reaches only the first 128 KB. */
    *(.trampolines .trampolines.*)
    /* What is read only by `elpm`. */
    *(.far_constants)
    . = ALIGN(2);

    /* Start-up runs through these in order: see start.c. */
    KEEP(*(SORT_BY_NAME(.init[0-9])))

    /* lib/Transforms/Shrink/ShortenCalls.cpp reckons with this order. */
    */program.o(.text .text.*)
    /* The libraries reach their own routines with short jumps. */
    *libm.a:(.text .text.*)
    *libgcc.a:(.text .text.*)
    *(.text.__udivmodsi4)
    *(.text .text.* .fini[0-9])
    . = ALIGN(2);
  }

  .bss.page : {}

  /* C reads its constants with ordinary loads, so they are copied to RAM. */
  .data bp_ram_offset + bp_ram_start + SIZEOF(.bss.page) : AT(ADDR(.text) + SIZEOF(.text))
  {
    __data_start = .;
    *(.data .data.* .rodata .rodata.*)
    /* C may give a variable a section of any name. */
    INPUT_SECTION_FLAGS(SHF_ALLOC & SHF_WRITE) *(*)
    __data_end = .;
  }
  __data_load_start = LOADADDR(.data);

  .bss : {}
  /* With no __heap_end, malloc does not link: the stack has the rest of RAM. */

  /* The stack grows down from the last byte of RAM, towards the variables. */
  bp_stack_top = bp_ram_start + bp_ram_size - 1;
  bp_stack_limit = ABSOLUTE(__heap_start) - bp_ram_offset + bp_stack_reserve;

  /DISCARD/ : { *(.eh_frame .note.*) }
}
