/* A twin's place in the memory that a board's script names. */

ENTRY(reset)

SECTIONS
{
  .text : { KEEP(*(.vectors)) *(.text* .rodata*) . = ALIGN(4); } > flash
  .data : { data_start = .; *(.data*) . = ALIGN(4); data_end = .; } > ram AT> flash
  .bss : { *(.bss* COMMON) . = ALIGN(4); bss_end = .; } > ram
  data_image = LOADADDR(.data);
  stack_top = ORIGIN(ram) + LENGTH(ram);
  /DISCARD/ : { *(.ARM.exidx*) }
}
