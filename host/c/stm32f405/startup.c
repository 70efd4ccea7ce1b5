// From reset to `main`.

#include <string.h>

#include "chip.h"

#define SCB_CPACR REGISTER(0xe000ed88)
#define IRQ(number) (16 + (number))

extern char stack_top[], data_start[], data_end[], data_image[], bss_start[], bss_end[];

void reset(void) {
  SCB_CPACR |= 0xfu << 20;  // Switches the floating-point unit on.
  __asm__ volatile("dsb\n isb" ::: "memory");
  memcpy(data_start, data_image, (size_t)(data_end - data_start));
  memset(bss_start, 0, (size_t)(bss_end - bss_start));
  main();
}

// The stack may be what has failed, so this starts a new one.
static __attribute__((naked)) void fault_handler(void) {
  __asm__("ldr r0, =stack_top\n mov sp, r0\n b processor_fault");
}

typedef union {
  void *stack;
  void (*handler)(void);
} vector;

static const __attribute__((section(".vectors"), used)) vector vectors[] = {
    {.stack = stack_top},
    {.handler = reset},
    {.handler = fault_handler},
    {.handler = fault_handler},
    [15] = {.handler = systick_handler},
    [IRQ(USART1_IRQ)] = {.handler = usart1_handler},
    [IRQ(USART2_IRQ)] = {.handler = usart2_handler},
    [IRQ(USART3_IRQ)] = {.handler = usart3_handler},
    [IRQ(USART6_IRQ)] = {.handler = usart6_handler},
};
