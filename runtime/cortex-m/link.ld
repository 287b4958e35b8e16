/* Cortex-M firmware. lib/Backend/Linker.cpp defines the sizes and addresses, and
   biplanc checks by itself that the sections fit.

   The variables lie at the top of RAM and the stack below them, so a stack that
   overflows runs off the bottom and faults, where it could have changed them. */

ENTRY(hal_reset)

/* This takes its sections before .data takes all the other variables. */
OVERWRITE_SECTIONS
{
  .bss (NOLOAD) : AT(ADDR(.bss))
  {
    . += SIZEOF(.tbss) ? SIZEOF(.tbss) + ALIGNOF(.tbss) : 0;
    *(.bss .bss.* COMMON)
    . = ALIGN(4);
    bp_bss_end = .;
    *(.noinit .noinit.*)
  }
}

SECTIONS
{
  .text bp_flash_start :
  {
    KEEP(*(.boot2))
    bp_vectors = .;
    KEEP(*(.vectors))
    *(.text .text.*)
    *(.rodata .rodata.* .got .got.*)
    . = ALIGN(4);
    bp_constructors = .;
    KEEP(*(.preinit_array))
    KEEP(*(SORT_BY_INIT_PRIORITY(.init_array.*)))
    KEEP(*(.init_array))
    bp_constructors_end = .;
    bp_destructors = .;
    KEEP(*(SORT_BY_INIT_PRIORITY(.fini_array.*)))
    KEEP(*(.fini_array))
    bp_destructors_end = .;
  }

  /* The stack ends where .data starts, and has to be aligned to 8. */
  bp_alignment = MAX(8, MAX(ALIGNOF(.data), ALIGNOF(.bss)));
  bp_data_size = ALIGN(SIZEOF(.data), ALIGNOF(.tdata)) + SIZEOF(.tdata);
  bp_variables_size = ALIGN(bp_data_size, ALIGNOF(.bss)) + SIZEOF(.bss);
  /* A program keeps to the RAM that the board's emulator has, if that will do. */
  bp_ram_taken = bp_variables_size + bp_stack_need + bp_alignment <= bp_emulated_ram
                     ? bp_emulated_ram : bp_ram_size;
  bp_stack_top = (bp_ram_start + bp_ram_taken - bp_variables_size)
    & ~(bp_alignment - 1);
  bp_stack_limit = bp_ram_start + bp_stack_reserve;

  .data bp_stack_top : AT(ADDR(.text) + SIZEOF(.text))
  {
    bp_data_start = .;
    *(.data .data.*)
    /* C may give a variable a section of any name. */
    INPUT_SECTION_FLAGS(SHF_ALLOC & SHF_WRITE & !SHF_TLS) *(*)
    . = ALIGN(4);
  }
  bp_data_image = LOADADDR(.data);

  /* The C library's thread-local variables, which start 8 bytes past the
     thread's pointer. .tbss takes no addresses, so .bss leaves room for it. */
  .tdata : AT(bp_data_image + ADDR(.tdata) - ADDR(.data))
  {
    *(.tdata .tdata.*)
    . = ALIGN(4);
    bp_data_end = .;
  }
  .tbss (NOLOAD) : { *(.tbss .tbss.*) }
  bp_thread_pointer = ((SIZEOF(.tdata) ? ADDR(.tdata) : ADDR(.tbss)) - 8)
    & ~(MAX(ALIGNOF(.tdata), ALIGNOF(.tbss)) - 1);

  .bss : {}

  /* Nothing unwinds the stack. */
  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab .ARM.extab.* .eh_frame) }
}
