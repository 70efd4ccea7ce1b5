// The few registers of the STM32F405 that this port uses, and what its files share.

#ifndef CHIP_H
#define CHIP_H

#include "tickwork.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define BIT(number) (1u << (number))

#define RCC_AHB1ENR REGISTER(0x40023830)
#define RCC_APB1ENR REGISTER(0x40023840)
#define RCC_APB2ENR REGISTER(0x40023844)
#define NVIC_ISER(irq) REGISTER(0xe000e100 + (irq) / 32 * 4)
#define NVIC_ISPR(irq) REGISTER(0xe000e200 + (irq) / 32 * 4)

#define CORE_HZ 168000000u
#define APB1_HZ (CORE_HZ / 4)
#define APB2_HZ (CORE_HZ / 2)

typedef volatile struct {
  uint32_t MODER, OTYPER, OSPEEDR, PUPDR, IDR, ODR, BSRR, LCKR, AFR[2];
} gpio_registers;

typedef volatile struct { uint32_t SR, DR, BRR, CR1, CR2, CR3; } usart_registers;

// A line is its port, counted from A, times 16, plus its number.
#define LINE(port, number) (((port) - 'A') * 16 + (number))

enum { USART1_IRQ = 37, USART2_IRQ = 38, USART3_IRQ = 39, USART6_IRQ = 71 };

typedef struct {
  usart_registers *registers;
  uint8_t irq, is_on_apb2, enable_bit, tx_line, rx_line, alternate_function;
  tickwork_input *input;
  // A device sends from the firmware's own bytes, and its task waits until they have left.
  tickwork_device *device;
  const uint8_t *volatile sending;
  volatile size_t sending_count;
  // The console and the recording go through a ring, whose size is a power of two.
  volatile uint8_t *ring;
  uint32_t ring_bytes;
  volatile uint32_t added, sent;
} usart;

static inline uint32_t lock(void) {
  uint32_t mask;
  __asm__ volatile("mrs %0, primask\n cpsid i" : "=r"(mask)::"memory");
  return mask;
}

static inline void unlock(uint32_t mask) {
  __asm__ volatile("msr primask, %0" ::"r"(mask) : "memory");
}

// clock.c
void start_clocks(bool is_emulated);
int64_t now_us(void);
void sleep_until(int64_t until_us);
void systick_handler(void);

// gpio.c. A pin's `context` is its line.
extern const tickwork_pin pin_driver;
void connect_line(unsigned line, unsigned alternate_function);

// usart.c. A UART's `context` is its `usart`.
extern const tickwork_uart usart_driver;
void usart_start(usart *, uint32_t baud_rate);
void usart_serve(usart *);
void usart_resume(usart *);
void usart_cancel(tickwork_device *);
// Waits only while the ring is full.
void usart_queue(usart *, const uint8_t *bytes, size_t count);
void usart_drain(usart *);

// board.c
int main(void);
void processor_fault(void);
void usart1_handler(void), usart2_handler(void), usart3_handler(void), usart6_handler(void);

#endif
