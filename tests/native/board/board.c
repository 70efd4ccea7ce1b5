// A board with every kind of device, on a clock of its own, so that each run is the same. What
// happens to its devices goes to standard error.
//
// Usage: board CASE RECORDING [BYTES], where BYTES keeps only that much of the recording.

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tickwork.h"

#define NOTE(...) fprintf(stderr, __VA_ARGS__)

typedef struct {
  int64_t time_us;
  void (*fire)(tickwork_device *);
  tickwork_device *device;
} interrupt;

static interrupt interrupts[8];
static int64_t time_us;
static FILE *recording;

static int64_t now_us(void) { return ++time_us; }

static tickwork_status later(tickwork_device *device, int64_t delay_us,
                             void (*fire)(tickwork_device *)) {
  interrupt *next = interrupts;
  for (; next->fire; next++)
    if (next->device == device) NOTE("%s is asked twice at once\n", device->name);
  *next = (interrupt){time_us + delay_us, fire, device};
  return TICKWORK_PENDING;
}

static void sleep_until(int64_t until_us) {
  interrupt *first = NULL;
  for (interrupt *each = interrupts; each < interrupts + 8; each++)
    if (each->fire && (!first || each->time_us < first->time_us)) first = each;
  if (first && first->time_us < until_us) until_us = first->time_us;
  if (!tickwork_is_woken() && until_us > time_us) time_us = until_us;
  if (!first || first->time_us > time_us) return;
  interrupt due = *first;
  first->fire = NULL;
  due.fire(due.device);
}

static void succeed(tickwork_device *device) { tickwork_complete(device, TICKWORK_OK); }
static void refuse(tickwork_device *device) { tickwork_complete(device, TICKWORK_ADDRESS_NAK); }
static void cancel(tickwork_device *device) { NOTE("%s is cancelled\n", device->name); }

// It answers with its address, counting up. 0x7d refuses, 0x7e never answers, and 0x7c is late.
static tickwork_status i2c_transfer(tickwork_device *device, uint8_t address, const uint8_t *write,
                                    size_t write_count, uint8_t *read, size_t read_count) {
  for (size_t at = 0; at < read_count; at++) read[at] = (uint8_t)(address + at);
  if (address == 0x7e) return TICKWORK_PENDING;
  return later(device, address == 0x7c ? 1500000 : 5000, address == 0x7d ? refuse : succeed);
}

static tickwork_status spi_transfer(tickwork_device *device, const uint8_t *write, uint8_t *read,
                                    size_t count, bool keep_selected) {
  for (size_t at = 0; read && at < count; at++) read[at] = (uint8_t) ~(write ? write[at] : 0);
  return TICKWORK_OK;
}

static tickwork_status uart_configure(tickwork_device *device, const tickwork_uart_settings *to) {
  NOTE("uart %u %u %d %u %d\n", to->baud_rate, to->data_bits, to->parity, to->stop_bits,
       to->flow_control);
  return TICKWORK_OK;
}

// A loop, on which "!" has no stop bit.
static tickwork_status uart_write(tickwork_device *device, const uint8_t *bytes, size_t count) {
  for (; count > 0; count--, bytes++) {
    if (*bytes == '!') tickwork_receive_error(device->input, TICKWORK_UART_FRAMING);
    if (*bytes != '!') tickwork_receive(device->input, bytes, 1, 77);
  }
  return TICKWORK_OK;
}

static void bounce(tickwork_device *device) {
  for (int edge = 0; edge < 20; edge++) tickwork_edge(device, edge % 2, 100 + edge);
}

static tickwork_status pin_watch(tickwork_device *device) {
  later(device, 1000, bounce);
  return TICKWORK_OK;
}

static tickwork_status pin_read(tickwork_device *device, bool *high) {
  *high = true;
  return TICKWORK_OK;
}

static tickwork_status pin_configure(tickwork_device *device, tickwork_pin_mode mode,
                                     tickwork_pull pull, bool high) {
  NOTE("%s mode %d, pull %d, level %d\n", device->name, mode, pull, high);
  return TICKWORK_OK;
}

static tickwork_status pin_write(tickwork_device *device, bool high) {
  NOTE("%s level %d\n", device->name, high);
  return TICKWORK_OK;
}

static tickwork_status pwm_apply(tickwork_device *device, const tickwork_pwm_settings *to) {
  NOTE("%s %g Hz, duty %g, %s\n", device->name, to->frequency_hz, to->duty,
       to->is_enabled ? "on" : "off");
  return later(device, 100, succeed);
}

static tickwork_converter describe(tickwork_device *device) {
  return (tickwork_converter){.channel_count = 2, .resolution_bits = 12, .reference_volts = 3.3};
}

static tickwork_status adc_convert(tickwork_device *device, uint32_t channel, int32_t *count) {
  *count = 1000 + (int32_t)channel;
  return later(device, 20, succeed);
}

static tickwork_status dac_write(tickwork_device *device, uint32_t channel, int32_t count) {
  NOTE("dac %u gets %d\n", channel, count);
  return later(device, 3000, succeed);
}

static tickwork_status counter_read(tickwork_device *device, uint64_t *count) {
  *count = 1ull << 39;
  return TICKWORK_OK;
}

// Each frame comes back three times, and there is room for two.
static tickwork_status can_send(tickwork_device *device, const tickwork_can_frame *frame) {
  for (int copy = 0; copy < 3; copy++) tickwork_receive_frame(device->input, frame, 55);
  return TICKWORK_OK;
}

static tickwork_status can_configure(tickwork_device *device, uint32_t bit_rate, bool is_quiet) {
  return TICKWORK_OK;
}

static tickwork_status show(tickwork_device *device, const uint8_t *pixels, uint32_t width,
                            uint32_t height, uint32_t stride_bytes) {
  NOTE("screen %ux%u, %u bytes a row, last %d\n", width, height, stride_bytes,
       pixels[height * stride_bytes - 1]);
  return TICKWORK_OK;
}

static tickwork_status card_remove(tickwork_device *device, const char *name) {
  NOTE("card removes %s\n", name);
  return later(device, 2500000, succeed);
}

static double declination(tickwork_device *device, double latitude, double longitude,
                          double altitude_m, double utc_ms) {
  return latitude + longitude / 8;
}

static const tickwork_i2c i2c = {.transfer = i2c_transfer};
static const tickwork_spi spi = {.transfer = spi_transfer};
static const tickwork_uart uart = {.configure = uart_configure, .write = uart_write};
static const tickwork_pin pin = {pin_configure, pin_read, pin_write, pin_watch};
static const tickwork_pwm pwm = {.apply = pwm_apply};
static const tickwork_adc adc = {.describe = describe, .convert = adc_convert};
static const tickwork_dac dac = {.describe = describe, .write = dac_write};
static const tickwork_counter counter = {.width_bits = 40, .read = counter_read};
static const tickwork_can can = {.configure = can_configure, .send = can_send};
static const tickwork_display display = {.show = show};
static const tickwork_storage storage = {.remove = card_remove};
static const tickwork_waypoint waypoint = {47.5, 8.5, 400, "Zürich 🧭"};
static const tickwork_atlas atlas = {&waypoint, 1, declination};

static uint8_t buffers[2][32], uart_bytes[8], can_bytes[60];
static tickwork_input uart_input = TICKWORK_INPUT(uart_bytes);
static tickwork_input can_input = TICKWORK_INPUT(can_bytes);

static tickwork_device devices[] = {
    {TICKWORK_PIN, "button", .pin = &pin},
    {TICKWORK_PIN, "brake", .pin = &pin},
    {TICKWORK_I2C, "i2c", .i2c = &i2c, .buffer = buffers[0], .buffer_bytes = 32, .cancel = cancel},
    {TICKWORK_I2C, "stubborn", .i2c = &i2c, .buffer = buffers[1], .buffer_bytes = 32},
    {TICKWORK_I2C, "unbuffered", .i2c = &i2c},
    {TICKWORK_SPI, "spi", .spi = &spi},
    {TICKWORK_UART, "uart", .uart = &uart, .input = &uart_input},
    {TICKWORK_PWM, "motor", .pwm = &pwm},
    {TICKWORK_PWM, "servo", .pwm = &pwm},
    {TICKWORK_ADC, "adc", .adc = &adc},
    {TICKWORK_DAC, "dac", .dac = &dac},
    {TICKWORK_COUNTER, "counter", .counter = &counter},
    {TICKWORK_CAN, "can", .can = &can, .input = &can_input},
    {TICKWORK_DISPLAY, "screen", .display = &display},
    {TICKWORK_STORAGE, "card", .storage = &storage},
    {TICKWORK_ATLAS, "atlas", .atlas = &atlas},
};

static void write_console(const uint8_t *bytes, size_t count) { fwrite(bytes, 1, count, stdout); }
static void record(const uint8_t *bytes, size_t count) { fwrite(bytes, 1, count, recording); }

int main(int count, char **words) {
  static uint8_t kept[65536];
  tickwork_setting setting = {"case", words[1], NAN};
  tickwork_board board = {
      .now_us = now_us,
      .sleep = sleep_until,
      .write = write_console,
      .stack_bytes = 1 << 20,
      .devices = devices,
      .device_count = sizeof devices / sizeof *devices,
      .settings = &setting,
      .setting_count = 1,
      .record = count > 3 ? NULL : record,
      .recording = count > 3 ? kept : NULL,
      .recording_bytes = count > 3 ? (size_t)atoi(words[3]) : 0,
  };
  tickwork_status status;
  for (int runs = strcmp(words[1], "again") == 0 ? 2 : 1; runs > 0; runs--) {
    recording = fopen(words[2], "wb");
    status = tickwork_run(&board);
    fwrite(kept, 1, board.recording_bytes, recording);
    fclose(recording);
  }
  if (devices[0].state.lost_edges) NOTE("%u edges were lost\n", devices[0].state.lost_edges);
  if (status != TICKWORK_OK) NOTE("%s\n", tickwork_message());
  return status;
}
