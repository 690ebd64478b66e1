@ The least that starts a Cortex-M4F. There is no .data to copy, no .bss to clear and no constructor to run.
  .syntax unified
  .thumb
  .section .vectors, "a"
  .word 0x20010000            @ the stack's top
  .word reset
  .word fault, fault          @ NMI and hard fault

  .text
  .global reset, semihost
  .thumb_func
reset:
  ldr r0, =0xE000ED88         @ CPACR: full access to the FPU
  ldr r1, =0x00F00000
  str r1, [r0]
  dsb
  isb
  bl run_probe
  ldr r1, =0x20026            @ a normal exit
  b stop
  .thumb_func
fault:
  ldr r1, =0x20023            @ a run-time error
stop:
  movs r0, #0x18
  .thumb_func
semihost:
  bkpt 0xAB
  bx lr
