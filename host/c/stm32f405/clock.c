// TIM2 counts microseconds, and is never stopped or set, so the time does not drift. There is no
// periodic tick: SysTick is an alarm that ends a sleep.

#include "chip.h"

#define RCC_CR REGISTER(0x40023800)
#define RCC_PLLCFGR REGISTER(0x40023804)
#define RCC_CFGR REGISTER(0x40023808)
#define FLASH_ACR REGISTER(0x40023c00)
#define TIM2_CR1 REGISTER(0x40000000)
#define TIM2_EGR REGISTER(0x40000014)
#define TIM2_CNT REGISTER(0x40000024)
#define TIM2_PSC REGISTER(0x40000028)
#define TIM2_ARR REGISTER(0x4000002c)
#define SYST_CSR REGISTER(0xe000e010)
#define SYST_RVR REGISTER(0xe000e014)
#define SYST_CVR REGISTER(0xe000e018)

// QEMU has no model of the clock tree, and runs its timers at this rate.
#define EMULATED_TIMER_HZ 1000000000u
// SysTick has 24 bits, and counts an eighth of the core's cycles.
#define TICKS_PER_US (CORE_HZ / 8 / 1000000)
#define LONGEST_SLEEP_US ((int64_t)(0xffffff / TICKS_PER_US))

void start_clocks(bool is_emulated) {
  FLASH_ACR = 5 | BIT(8) | BIT(9) | BIT(10);  // Five wait states, prefetch and both caches.
  // The internal 16 MHz oscillator, which every board has: / 16 * 336 / 2, and / 7 for USB.
  RCC_PLLCFGR = (RCC_PLLCFGR & 0xf0bc8000) | 16 | 336 << 6 | 7 << 24;
  RCC_CFGR = 5 << 10 | 4 << 13;  // APB1 at a quarter, and APB2 at half.
  RCC_CR |= BIT(24);
  // The PLL locks within 0.3 ms. QEMU has no such flag, so the wait has a bound.
  for (int tries = 0; tries < 20000 && !(RCC_CR & BIT(25));) tries++;
  RCC_CFGR |= 2;
  RCC_APB1ENR |= BIT(0);
  (void)RCC_APB1ENR;  // A peripheral's clock takes two cycles to start.
  TIM2_PSC = (is_emulated ? EMULATED_TIMER_HZ : 2 * APB1_HZ) / 1000000 - 1;
  TIM2_ARR = UINT32_MAX;
  TIM2_EGR = 1;
  TIM2_CR1 = 1;
}

// It must be called at least every 71 minutes, which no sleep outlasts.
int64_t now_us(void) {
  static int64_t last_us;
  uint32_t mask = lock();
  int64_t time_us = last_us += (uint32_t)(TIM2_CNT - (uint32_t)last_us);
  unlock(mask);
  return time_us;
}

void systick_handler(void) { SYST_CSR = 0; }

void sleep_until(int64_t until_us) {
  // An interrupt that is held off still ends the wait, so none can slip in after the check.
  uint32_t mask = lock();
  int64_t left_us = tickwork_is_woken() ? 0 : until_us - now_us();
  if (left_us > 0) {
    SYST_RVR = (uint32_t)(left_us < LONGEST_SLEEP_US ? left_us : LONGEST_SLEEP_US) * TICKS_PER_US;
    SYST_CVR = 0;
    SYST_CSR = BIT(0) | BIT(1);
    __asm__ volatile("dsb\n wfi" ::: "memory");
    SYST_CSR = 0;
  }
  unlock(mask);
}
