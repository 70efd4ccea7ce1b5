// The imports for buses, and for devices that are read. Each has a function that calls the driver
// when the request's turn has come.

#include <math.h>

#include "host.h"

static tickwork_status transfer_i2c(const tickwork_request *request, void *reply) {
  if (WORD(0) > 0x7f) return TICKWORK_INVALID_ARGUMENT;
  return ASK(i2c, transfer, (uint8_t)WORD(0), tickwork_at(WORD(1), WORD(2)), WORD(2), reply,
             request->count);
}

u32 IMPORT(i2c_transfer, u32 task, u32 handle, u32 address, u32 from, u32 write_count, u32 to,
           u32 count) {
  ENTER(i2c_transfer);
  return SUBMIT(TICKWORK_I2C, .begin = transfer_i2c, .words = {address, from, write_count},
                .to = to, .count = count);
}

static tickwork_status configure_spi(const tickwork_request *request, void *reply) {
  return ASK(spi, configure, (int)WORD(0), WORD(1));
}

u32 IMPORT(spi_configure, u32 task, u32 handle, u32 mode, u32 frequency_hz) {
  ENTER(spi_configure);
  return SUBMIT(TICKWORK_SPI, .begin = configure_spi, .words = {mode, frequency_hz});
}

static tickwork_status transfer_spi(const tickwork_request *request, void *reply) {
  const uint8_t *write = WORD(0) ? tickwork_at(WORD(0), WORD(1)) : NULL;
  return ASK(spi, transfer, write, request->to ? reply : NULL, WORD(1), WORD(2));
}

u32 IMPORT(spi_transfer, u32 task, u32 handle, u32 from, u32 to, u32 count, u32 keep_selected) {
  ENTER(spi_transfer);
  return SUBMIT(TICKWORK_SPI, .begin = transfer_spi, .words = {from, count, keep_selected},
                .to = to, .count = to ? count : 0);
}

static tickwork_status configure_uart(const tickwork_request *request, void *reply) {
  tickwork_uart_settings settings = {WORD(0), WORD(1), WORD(2), WORD(3) & 0xff, WORD(3) >> 8};
  return ASK(uart, configure, &settings);
}

u32 IMPORT(uart_configure, u32 task, u32 handle, u32 baud_rate, u32 data_bits, u32 parity,
           u32 stop_bits, u32 flow_control) {
  ENTER(uart_configure);
  return SUBMIT(TICKWORK_UART, .begin = configure_uart,
                .words = {baud_rate, data_bits, stop_bits, parity | flow_control << 8});
}

static tickwork_status write_uart(const tickwork_request *request, void *reply) {
  return ASK(uart, write, tickwork_at(WORD(0), WORD(1)), WORD(1));
}

u32 IMPORT(uart_write, u32 task, u32 handle, u32 from, u32 count) {
  ENTER(uart_write);
  return SUBMIT(TICKWORK_UART, .begin = write_uart, .words = {from, count});
}

static tickwork_status send_break(const tickwork_request *request, void *reply) {
  return ASK(uart, send_break, WORD(0));
}

u32 IMPORT(uart_break, u32 task, u32 handle, f64 duration_us) {
  ENTER(uart_break);
  return SUBMIT(TICKWORK_UART, .begin = send_break, .words = {(u32)tickwork_whole(duration_us)});
}

static tickwork_status configure_can(const tickwork_request *request, void *reply) {
  return ASK(can, configure, WORD(0), WORD(1));
}

u32 IMPORT(can_configure, u32 task, u32 handle, u32 bit_rate, u32 is_listen_only) {
  ENTER(can_configure);
  return SUBMIT(TICKWORK_CAN, .begin = configure_can, .words = {bit_rate, is_listen_only});
}

static tickwork_status send_frame(const tickwork_request *request, void *reply) {
  tickwork_can_frame frame = {WORD(0), (uint8_t)WORD(1), {0}, WORD(3) & 1, WORD(3) >> 1};
  if (WORD(1) > sizeof frame.data) return TICKWORK_INVALID_ARGUMENT;
  if (!frame.is_remote) memcpy(frame.data, tickwork_at(WORD(2), frame.length), frame.length);
  return ASK(can, send, &frame);
}

u32 IMPORT(can_send, u32 task, u32 handle, u32 id, u32 is_extended, u32 is_remote, u32 from,
           u32 length) {
  ENTER(can_send);
  return SUBMIT(TICKWORK_CAN, .begin = send_frame,
                .words = {id, length, from, is_extended | is_remote << 1});
}

static tickwork_status check_can(const tickwork_request *request, void *reply) {
  return ASK(can, check);
}

u32 IMPORT(can_check, u32 task, u32 handle) {
  ENTER(can_check);
  return SUBMIT(TICKWORK_CAN, .begin = check_can);
}

static tickwork_status read_pin(const tickwork_request *request, void *reply) {
  return ASK(pin, read, reply);
}

u32 IMPORT(pin_read, u32 task, u32 handle, u32 to) {
  ENTER(pin_read);
  return SUBMIT(TICKWORK_PIN, .begin = read_pin, .to = to, .count = sizeof(bool));
}

static tickwork_converter describe(u32 handle, tickwork_kind kind) {
  tickwork_device *device = tickwork_device_at(handle, kind);
  return (kind == TICKWORK_ADC ? device->adc->describe : device->dac->describe)(device);
}

#define DESCRIBE(type, name, kind, field, record) \
  type IMPORT(name##_##field, u32 handle) {       \
    ENTER(name##_##field);                        \
    return record(describe(handle, kind).field);  \
  }

DESCRIBE(u32, adc, TICKWORK_ADC, channel_count, tickwork_record_result)
DESCRIBE(u32, adc, TICKWORK_ADC, resolution_bits, tickwork_record_result)
DESCRIBE(f64, adc, TICKWORK_ADC, reference_volts, tickwork_record_float)
DESCRIBE(u32, dac, TICKWORK_DAC, channel_count, tickwork_record_result)
DESCRIBE(u32, dac, TICKWORK_DAC, resolution_bits, tickwork_record_result)
DESCRIBE(f64, dac, TICKWORK_DAC, reference_volts, tickwork_record_float)

static tickwork_status configure_adc(const tickwork_request *request, void *reply) {
  tickwork_converter present = request->device->adc->describe(request->device);
  bool is_same = present.resolution_bits == WORD(0) && present.reference_volts == *request->numbers;
  return is_same ? TICKWORK_OK : ASK(adc, configure, WORD(0), *request->numbers);
}

u32 IMPORT(adc_configure, u32 task, u32 handle, u32 bits, f64 reference_volts) {
  ENTER(adc_configure);
  return SUBMIT(TICKWORK_ADC, .begin = configure_adc, .words = {bits},
                .numbers = {reference_volts});
}

static tickwork_status convert(const tickwork_request *request, void *reply) {
  return ASK(adc, convert, WORD(0), reply);
}

u32 IMPORT(adc_convert, u32 task, u32 handle, u32 channel, u32 to) {
  ENTER(adc_convert);
  return SUBMIT(TICKWORK_ADC, .begin = convert, .words = {channel}, .to = to, .count = sizeof(s32));
}

u32 IMPORT(counter_width_bits, u32 handle) {
  ENTER(counter_width_bits);
  return tickwork_record_result(tickwork_device_at(handle, TICKWORK_COUNTER)->counter->width_bits);
}

f64 IMPORT(counter_frequency_hz, u32 handle) {
  ENTER(counter_frequency_hz);
  return tickwork_record_float(tickwork_device_at(handle, TICKWORK_COUNTER)->counter->frequency_hz);
}

static tickwork_status read_counter(const tickwork_request *request, void *reply) {
  return ASK(counter, read, reply);
}

u32 IMPORT(counter_read, u32 task, u32 handle, u32 to) {
  ENTER(counter_read);
  return SUBMIT(TICKWORK_COUNTER, .begin = read_counter, .to = to, .count = sizeof(u64));
}

u32 IMPORT(atlas_waypoint_count, u32 handle) {
  ENTER(atlas_waypoint_count);
  return tickwork_record_result(tickwork_device_at(handle, TICKWORK_ATLAS)->atlas->waypoint_count);
}

u32 IMPORT(atlas_waypoint, u32 handle, u32 index, u32 to, u32 name_at, u32 capacity) {
  ENTER(atlas_waypoint);
  const tickwork_atlas *atlas = tickwork_device_at(handle, TICKWORK_ATLAS)->atlas;
  if (index >= atlas->waypoint_count) return tickwork_record_result(-(u32)TICKWORK_NOT_FOUND);
  const tickwork_waypoint *point = &atlas->waypoints[index];
  f64 place[] = {point->latitude, point->longitude, point->elevation_m};
  tickwork_write(to, place, sizeof place);
  const char *name = point->name ? point->name : "";
  return tickwork_record_result(tickwork_write_text(name_at, name, capacity));
}

f64 IMPORT(atlas_declination_degrees, u32 handle, f64 latitude, f64 longitude, f64 altitude_m,
           f64 utc_ms) {
  ENTER(atlas_declination_degrees);
  tickwork_device *device = tickwork_device_at(handle, TICKWORK_ATLAS);
  if (!device->atlas->declination_degrees) return tickwork_record_float(NAN);
  return tickwork_record_float(
      device->atlas->declination_degrees(device, latitude, longitude, altitude_m, utc_ms));
}
