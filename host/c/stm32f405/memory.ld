/* The last 128 KB of flash hold settings. The stack comes first in RAM, so that if it overflows
   it leaves RAM and damages nothing. */

MEMORY {
  FLASH (rx) : ORIGIN = 0x08000000, LENGTH = 896K
  RAM (rw) : ORIGIN = 0x20000000, LENGTH = 128K
}

settings_sector = ORIGIN(FLASH) + LENGTH(FLASH);
ENTRY(reset)

SECTIONS {
  .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > FLASH
  .ARM.exidx : { *(.ARM.exidx*) . = ALIGN(16); } > FLASH

  stack_bottom = ORIGIN(RAM);
  static_bytes = ALIGN(SIZEOF(.data), 16) + ALIGN(SIZEOF(.bss), 16);
  stack_top = ORIGIN(RAM) + (MAX(ram_bytes, static_bytes) - static_bytes & ~15);
  .data stack_top : ALIGN(16) { data_start = .; *(.data*) data_end = .; } > RAM AT > FLASH
  data_image = LOADADDR(.data);
  .bss ALIGN(16) (NOLOAD) : { bss_start = .; *(.bss*) *(COMMON) bss_end = .; } > RAM
}

ASSERT(stack_top - stack_bottom >= 2K, "The firmware's memory leaves less than 2 KB of RAM for the C stack")
