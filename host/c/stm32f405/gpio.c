// Lines as pins, and as the ends of a peripheral.

#include "chip.h"

enum { INPUT, OUTPUT, ALTERNATE };

static gpio_registers *port_of(unsigned line) {
  RCC_AHB1ENR |= BIT(line / 16);
  (void)RCC_AHB1ENR;
  return (gpio_registers *)(0x40020000 + line / 16 * 0x400);
}

static void set_field(volatile uint32_t *word, unsigned bits, unsigned line, uint32_t value) {
  unsigned shift = line % 16 * bits % 32;
  *word = (*word & ~((BIT(bits) - 1) << shift)) | value << shift;
}

void connect_line(unsigned line, unsigned alternate_function) {
  gpio_registers *port = port_of(line);
  set_field(&port->AFR[line / 8 % 2], 4, line, alternate_function);
  set_field(&port->OSPEEDR, 2, line, 1);
  set_field(&port->PUPDR, 2, line, 1);
  set_field(&port->MODER, 2, line, ALTERNATE);
}

static tickwork_status configure(tickwork_device *device, tickwork_pin_mode mode,
                                 tickwork_pull pull, bool high) {
  unsigned line = (uintptr_t)device->context;
  gpio_registers *port = port_of(line);
  port->BSRR = BIT(line % 16 + (high ? 0 : 16));
  set_field(&port->OTYPER, 1, line, mode == TICKWORK_PIN_OPEN_DRAIN);
  set_field(&port->PUPDR, 2, line, pull == TICKWORK_PULL_DOWN ? 2 : pull == TICKWORK_PULL_UP);
  set_field(&port->MODER, 2, line, mode == TICKWORK_PIN_INPUT ? INPUT : OUTPUT);
  return TICKWORK_OK;
}

static tickwork_status read(tickwork_device *device, bool *high) {
  unsigned line = (uintptr_t)device->context;
  *high = port_of(line)->IDR & BIT(line % 16);
  return TICKWORK_OK;
}

// A line that is an input becomes an output.
static tickwork_status write(tickwork_device *device, bool high) {
  unsigned line = (uintptr_t)device->context;
  gpio_registers *port = port_of(line);
  port->BSRR = BIT(line % 16 + (high ? 0 : 16));
  set_field(&port->MODER, 2, line, OUTPUT);
  return TICKWORK_OK;
}

const tickwork_pin pin_driver = {.configure = configure, .read = read, .write = write};
