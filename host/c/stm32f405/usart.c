// USARTs, driven by interrupts in both directions.

#include "chip.h"

// In SR. The last three also enable their interrupts, in CR1.
enum { PE = BIT(0), FE = BIT(1), ORE = BIT(3), RXNE = BIT(5), TC = BIT(6), TXE = BIT(7) };
// In CR1.
enum { RE = BIT(2), TE = BIT(3), PS = BIT(9), PCE = BIT(10), M = BIT(12), UE = BIT(13) };

static tickwork_status apply(usart *port, const tickwork_uart_settings *settings) {
  uint32_t clock_hz = port->is_on_apb2 ? APB2_HZ : APB1_HZ, baud_rate = settings->baud_rate;
  uint32_t divider = (clock_hz + baud_rate / 2) / baud_rate;
  bool has_parity = settings->parity != TICKWORK_PARITY_NONE;
  uint32_t word_bits = settings->data_bits + has_parity;
  // Further than 2 % from the rate, characters would be misread.
  uint32_t reached_hz = divider * baud_rate;
  bool is_near = reached_hz > clock_hz / 50 * 49 && reached_hz < clock_hz / 50 * 51;
  if (divider < 16 || divider > 0xffff || !is_near || word_bits < 8 ||
      settings->flow_control != TICKWORK_FLOW_NONE)
    return TICKWORK_UNSUPPORTED;
  uint32_t mask = lock();
  port->registers->BRR = divider;
  port->registers->CR2 = settings->stop_bits == 2 ? 2u << 12 : 0;
  port->registers->CR1 = (port->registers->CR1 & RXNE) | UE | TE | (port->input ? RE : 0) |
                         (word_bits == 9 ? M : 0) | (has_parity ? PCE : 0) |
                         (settings->parity == TICKWORK_PARITY_ODD ? PS : 0);
  unlock(mask);
  usart_resume(port);
  return TICKWORK_OK;
}

void usart_start(usart *port, uint32_t baud_rate) {
  *(port->is_on_apb2 ? &RCC_APB2ENR : &RCC_APB1ENR) |= BIT(port->enable_bit);
  connect_line(port->tx_line, port->alternate_function);
  if (port->input) connect_line(port->rx_line, port->alternate_function);
  apply(port, &(tickwork_uart_settings){.baud_rate = baud_rate, .data_bits = 8, .stop_bits = 1});
  NVIC_ISER(port->irq) = BIT(port->irq % 32);
}

static void kick(usart *port) { NVIC_ISPR(port->irq) = BIT(port->irq % 32); }

// A full input leaves the next byte in the USART. That holds QEMU's sender back, and on a wire it
// makes an overrun.
void usart_resume(usart *port) {
  if (!TICKWORK_HAS_INPUTS || !port->input || port->registers->CR1 & RXNE) return;
  if (tickwork_input_room(port->input) == 0) return;
  uint32_t mask = lock();
  port->registers->CR1 |= RXNE;
  unlock(mask);
  kick(port);
}

static void receive(usart *port, uint32_t status) {
  usart_registers *registers = port->registers;
  // This comes before the read, since in QEMU only a read takes the interrupt back.
  if (tickwork_input_room(port->input) <= 1) registers->CR1 &= ~RXNE;
  // Reading DR after SR clears the errors. With seven data bits, the eighth is the parity.
  uint8_t byte = registers->DR & ((registers->CR1 & (PCE | M)) == PCE ? 0x7f : 0xff);
  if (status & FE) {
    tickwork_receive_error(port->input, byte == 0 ? TICKWORK_UART_BREAK : TICKWORK_UART_FRAMING);
  } else if (status & PE) {
    tickwork_receive_error(port->input, TICKWORK_UART_PARITY);
  } else if (status & RXNE) {
    tickwork_receive(port->input, &byte, 1, now_us());
  }
  if (status & ORE) tickwork_receive_error(port->input, TICKWORK_UART_OVERRUN);
}

static void transmit(usart *port) {
  usart_registers *registers = port->registers;
  while (port->sent != port->added && registers->SR & TXE)
    registers->DR = port->ring[port->sent++ & (port->ring_bytes - 1)];
  for (; port->sending_count > 0 && registers->SR & TXE; port->sending_count--)
    registers->DR = *port->sending++;
  bool has_more = port->sent != port->added || port->sending_count > 0;
  if (TICKWORK_HAS_DEVICES && port->sending && !has_more && registers->SR & TC) {
    port->sending = NULL;
    tickwork_complete(port->device, TICKWORK_OK);
  }
  uint32_t control = registers->CR1, wanted = has_more ? TXE : port->sending ? TC : 0;
  if ((control & (TXE | TC)) != wanted) registers->CR1 = (control & ~(TXE | TC)) | wanted;
}

void usart_serve(usart *port) {
  uint32_t status = port->registers->SR;
  if (TICKWORK_HAS_INPUTS && status & (RXNE | ORE) && port->registers->CR1 & RXNE)
    receive(port, status);
  transmit(port);
}

void usart_queue(usart *port, const uint8_t *bytes, size_t count) {
  for (; count > 0; count--) {
    while (port->added - port->sent == port->ring_bytes) kick(port);
    port->ring[port->added & (port->ring_bytes - 1)] = *bytes++;
    port->added++;
  }
  kick(port);
}

// It needs no interrupt, so it also serves the handler of a fault.
void usart_drain(usart *port) {
  uint32_t mask = lock();
  while (port->sent != port->added || !(port->registers->SR & TC)) transmit(port);
  unlock(mask);
}

static tickwork_status configure(tickwork_device *device, const tickwork_uart_settings *settings) {
  return apply(device->context, settings);
}

static tickwork_status write(tickwork_device *device, const uint8_t *bytes, size_t count) {
  usart *port = device->context;
  uint32_t mask = lock();
  port->device = device;
  port->sending = bytes;
  port->sending_count = count;
  unlock(mask);
  kick(port);
  return TICKWORK_PENDING;
}

void usart_cancel(tickwork_device *device) {
  usart *port = device->context;
  uint32_t mask = lock();
  port->sending = NULL;
  port->sending_count = 0;
  unlock(mask);
}

const tickwork_uart usart_driver = {.configure = configure, .write = write};
