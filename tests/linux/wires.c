// SPDX-License-Identifier: MIT
// The wires of a board that does not exist. Linux's own GPIO, I2C, SPI and PWM cores, and its
// drivers of real chips, run above them. What crosses a wire is added to the parameter `log`.

#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>
#include <linux/spi/spi.h>

static char log[4000];
module_param_string(log, log, sizeof log, 0644);
#define NOTE(...) scnprintf(log + strlen(log), sizeof log - strlen(log), __VA_ARGS__)

// GPIO: each even line is joined to the next. The last pair is also an SPI chip select.

#define LINES 16
#define SELECT_WIRE 7
static struct gpio_chip gpio;
static bool levels[LINES / 2], is_output[LINES], is_unmasked[LINES];
static unsigned int edges[LINES];

static int line_get(struct gpio_chip *chip, unsigned int line) { return levels[line / 2]; }

static void line_set(struct gpio_chip *chip, unsigned int line, int high) {
  unsigned int other = line ^ 1;
  if (levels[line / 2] == !!high) return;
  levels[line / 2] = high;
  if (line / 2 == SELECT_WIRE) NOTE("gpio-%s;", high ? "release" : "select");
  if (is_unmasked[other] && edges[other] & (high ? IRQ_TYPE_EDGE_RISING : IRQ_TYPE_EDGE_FALLING))
    generic_handle_domain_irq_safe(chip->irq.domain, other);
}

static int line_input(struct gpio_chip *chip, unsigned int line) { return is_output[line] = false; }

static int line_output(struct gpio_chip *chip, unsigned int line, int high) {
  is_output[line] = true;
  line_set(chip, line, high);
  return 0;
}

static int line_direction(struct gpio_chip *chip, unsigned int line) { return !is_output[line]; }

static void edge_mask(struct irq_data *data) {
  is_unmasked[data->hwirq] = false;
  gpiochip_disable_irq(&gpio, data->hwirq);
}

static void edge_unmask(struct irq_data *data) {
  gpiochip_enable_irq(&gpio, data->hwirq);
  is_unmasked[data->hwirq] = true;
}

static int edge_type(struct irq_data *data, unsigned int type) {
  edges[data->hwirq] = type;
  return 0;
}

static const struct irq_chip interrupts = {
    .name = "wires", .irq_mask = edge_mask, .irq_unmask = edge_unmask, .irq_set_type = edge_type,
    .flags = IRQCHIP_IMMUTABLE, GPIOCHIP_IRQ_RESOURCE_HELPERS};

static const char *const line_names[LINES] = {"OUT0", "IN0", "OUT1", "IN1"};
static struct gpio_chip gpio = {
    .label = "wires", .base = -1, .ngpio = LINES, .names = line_names, .get = line_get,
    .set = line_set, .direction_input = line_input, .direction_output = line_output,
    .get_direction = line_direction, .irq.handler = handle_simple_irq};

// I2C: a memory of 256 bytes at 0x50, an ADS1115 at 0x48 and an MCP4725 at 0x60. The three adapters
// report an absent device as a Raspberry Pi's, an FT260 and a CP2112 do.

static const int absences[] = {-EREMOTEIO, -EIO, -ETIMEDOUT};
#define FIRST_BUS 20
static u8 memory[256], memory_at, converter_at;
static u16 converter[4] = {0x4000, 0x8583, 0x8000, 0x7fff};

static void serve_converter(struct i2c_msg *message) {
  u8 *bytes = message->buf;
  if (message->flags & I2C_M_RD) {
    for (int at = 0; at < message->len; at++) bytes[at] = converter[converter_at] >> (at ? 0 : 8);
    return;
  }
  if (message->len > 0) converter_at = bytes[0] & 3;
  if (message->len == 3 && converter_at) converter[converter_at] = bytes[1] << 8 | bytes[2];
}

static int i2c_exchange(struct i2c_adapter *adapter, struct i2c_msg *messages, int count) {
  for (struct i2c_msg *message = messages; message < messages + count; message++) {
    bool reads = message->flags & I2C_M_RD;
    if (message->addr == 0x48) {
      serve_converter(message);
    } else if (message->addr == 0x60) {
      if (reads) memset(message->buf, 0, message->len);
      else NOTE("dac %*phN;", message->len, message->buf);
    } else if (message->addr == 0x50) {
      NOTE("%s %d%s", reads ? "read" : "write", message->len, message + 1 < messages + count ? " " : ";");
      for (int at = 0; at < message->len; at++)
        if (reads) message->buf[at] = memory[memory_at++];
        else if (at == 0) memory_at = message->buf[0];
        else memory[memory_at++] = message->buf[at];
    } else {
      return absences[adapter->nr - FIRST_BUS];
    }
  }
  return count;
}

static u32 i2c_abilities(struct i2c_adapter *adapter) { return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL; }

static const struct i2c_algorithm i2c = {.master_xfer = i2c_exchange, .functionality = i2c_abilities};
static struct i2c_adapter adapters[ARRAY_SIZE(absences)];

// SPI: select 0 answers with the inverse of each byte, and select 1 is an MCP3008 at 682 counts.

static void spi_select(struct spi_device *device, bool is_high) {
  static bool was_high = true;
  if (spi_get_chipselect(device, 0) != 0 || device->mode & SPI_NO_CS || is_high == was_high) return;
  was_high = is_high;
  NOTE("%s;", is_high ? "release" : "select");
}

static int spi_exchange(struct spi_controller *host, struct spi_device *device, struct spi_transfer *transfer) {
  const u8 *sent = transfer->tx_buf;
  u8 *received = transfer->rx_buf;
  bool is_converter = spi_get_chipselect(device, 0) == 1;
  if (!is_converter) NOTE("%d bytes, mode %d, %d Hz;", transfer->len, device->mode & 3, transfer->speed_hz);
  for (int at = 0; received && at < transfer->len; at++) received[at] = is_converter ? 0xaa : ~sent[at];
  return 0;
}

// PWM: two channels that take any setting.

static int pwm_change(struct pwm_chip *chip, struct pwm_device *channel, const struct pwm_state *state) {
  if (state->enabled) NOTE("pwm%d %llu/%llu%s;", channel->hwpwm, state->duty_cycle, state->period, state->polarity ? " inverted" : "");
  else NOTE("pwm%d off;", channel->hwpwm);
  return 0;
}

static const struct pwm_ops pwm = {.apply = pwm_change};

static int __init wires_start(void) {
  struct device *board = &platform_device_register_simple("wires", -1, NULL, 0)->dev;
  struct spi_controller *spi = spi_alloc_host(board, 0);
  struct pwm_chip *outputs = pwmchip_alloc(board, 2, 0);
  int error;

  gpio.parent = board;
  gpio_irq_chip_set_chip(&gpio.irq, &interrupts);
  error = gpiochip_add_data(&gpio, NULL);

  for (int index = 0; index < ARRAY_SIZE(adapters); index++) {
    adapters[index] = (struct i2c_adapter){.algo = &i2c, .nr = FIRST_BUS + index, .name = "wires"};
    error = error ?: i2c_add_numbered_adapter(&adapters[index]);
  }

  spi->bus_num = 0;
  spi->num_chipselect = 2;
  spi->mode_bits = SPI_CPOL | SPI_CPHA | SPI_NO_CS;
  spi->set_cs = spi_select;
  spi->transfer_one = spi_exchange;
  error = error ?: spi_register_controller(spi);
  if (error) return error;
  // The first name is one of those that spidev binds to.
  spi_new_device(spi, &(struct spi_board_info){.modalias = "dh2228fv", .max_speed_hz = 10000000});
  spi_new_device(spi, &(struct spi_board_info){.modalias = "mcp3008", .chip_select = 1, .max_speed_hz = 1000000});

  outputs->ops = &pwm;
  return pwmchip_add(outputs);
}

module_init(wires_start);
MODULE_DESCRIPTION("The wires under Tickwork's tests on a real kernel");
MODULE_LICENSE("Dual MIT/GPL");
