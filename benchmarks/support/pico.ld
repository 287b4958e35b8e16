MEMORY
{
  flash (rx) : ORIGIN = 0x10000000, LENGTH = 2M
  ram (rw) : ORIGIN = 0x20000000, LENGTH = 264K
}

/* The meter skips the second stage of booting, so its place stays empty. */
SECTIONS
{
  .boot2 : { LONG(0) . = 256; } > flash
}
