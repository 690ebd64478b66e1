/* Everything lies in the board's code memory. The probe must need no RAM but its stack. */
MEMORY { flash (rx) : ORIGIN = 0, LENGTH = 4M }
ENTRY(reset)
SECTIONS {
  .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > flash
  .ram : { *(.data*) *(.bss*) *(.init_array*) } > flash
  /DISCARD/ : { *(.ARM.exidx*) }
}
ASSERT(SIZEOF(.ram) == 0, "something needs RAM or a start-up constructor")
