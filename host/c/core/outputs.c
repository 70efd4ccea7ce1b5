// The imports for outputs, and the safe values that they are given when a run ends.

#include "host.h"

// Until the firmware sets another, as in the core.
#define FIRST_FREQUENCY_HZ 1000

typedef struct {
  tickwork_device *device;
  u32 channel;
  f64 value;
} safe_value;

static safe_value safe_values[TICKWORK_MOST_SAFE_VALUES];
static size_t safe_value_count;

static tickwork_status configure_pin(const tickwork_request *request, void *reply) {
  if (WORD(0) > TICKWORK_PIN_OPEN_DRAIN || WORD(1) > TICKWORK_PULL_DOWN)
    return TICKWORK_INVALID_ARGUMENT;
  return ASK(pin, configure, WORD(0), WORD(1), WORD(2));
}

static void note_pin_mode(const tickwork_request *request, void *reply) {
  (void)reply;
  request->device->state.is_input = WORD(0) == TICKWORK_PIN_INPUT;
}

u32 IMPORT(pin_configure, u32 task, u32 handle, u32 mode, u32 pull, u32 high) {
  ENTER(pin_configure);
  return SUBMIT(TICKWORK_PIN, .begin = configure_pin, .accept = note_pin_mode,
                .words = {mode, pull, high});
}

static tickwork_status write_pin(const tickwork_request *request, void *reply) {
  return ASK(pin, write, WORD(2));
}

u32 IMPORT(pin_write, u32 task, u32 handle, u32 high) {
  ENTER(pin_write);
  return SUBMIT(TICKWORK_PIN, .begin = write_pin, .words[2] = high);
}

static tickwork_status write_dac(const tickwork_request *request, void *reply) {
  return ASK(dac, write, WORD(0), (s32)WORD(1));
}

u32 IMPORT(dac_write, u32 task, u32 handle, u32 channel, u32 count) {
  ENTER(dac_write);
  return SUBMIT(TICKWORK_DAC, .begin = write_dac, .words = {channel, count});
}

static tickwork_pwm_settings pwm_settings(const tickwork_request *request) {
  return (tickwork_pwm_settings){request->numbers[0], request->numbers[1], WORD(0), WORD(1)};
}

static tickwork_status apply_pwm(const tickwork_request *request, void *reply) {
  tickwork_pwm_settings settings = pwm_settings(request);
  // The run may end before the driver has answered.
  if (settings.is_enabled) request->device->state.pwm.is_enabled = true;
  return ASK(pwm, apply, &settings);
}

static void note_pwm(const tickwork_request *request, void *reply) {
  (void)reply;
  request->device->state.pwm = pwm_settings(request);
}

u32 IMPORT(pwm_apply, u32 task, u32 handle, f64 frequency_hz, f64 duty, u32 is_inverted,
           u32 is_enabled) {
  ENTER(pwm_apply);
  return SUBMIT(TICKWORK_PWM, .begin = apply_pwm, .accept = note_pwm,
                .numbers = {frequency_hz, duty}, .words = {is_inverted, is_enabled});
}

static tickwork_status show(const tickwork_request *request, void *reply) {
  const uint8_t *pixels = tickwork_at(WORD(0), (u32)SMALLER((u64)WORD(2) * WORD(3), UINT32_MAX));
  return ASK(display, show, pixels, WORD(1), WORD(2), WORD(3));
}

u32 IMPORT(display_show, u32 task, u32 handle, u32 pixels, u32 width, u32 height,
           u32 stride_bytes) {
  ENTER(display_show);
  return SUBMIT(TICKWORK_DISPLAY, .begin = show, .words = {pixels, width, height, stride_bytes});
}

u32 IMPORT(safe_value, u32 handle, u32 channel, f64 value) {
  ENTER(safe_value);
  tickwork_device *device = tickwork_device_at(handle, TICKWORK_ANY_KIND);
  bool is_output = device->kind == TICKWORK_PWM || device->kind == TICKWORK_DAC ||
                   (device->kind == TICKWORK_PIN && device->pin->write);
  if (!is_output) return tickwork_record_result(TICKWORK_UNSUPPORTED);
  safe_value *entry = safe_values, *end = safe_values + safe_value_count;
  while (entry < end && (entry->device != device || entry->channel != channel)) entry++;
  // Firmware seldom checks this status, and must not go on as if the output were safe.
  if (entry == safe_values + COUNT_OF(safe_values))
    tickwork_fail(TICKWORK_FULL, "too many safe values: raise TICKWORK_MOST_SAFE_VALUES", NULL);
  if (entry == end) safe_value_count++;
  *entry = (safe_value){device, channel, value};
  device->state.has_safe_value = true;
  return tickwork_record_result(TICKWORK_OK);
}

static void leave_pwm(tickwork_device *device, f64 duty, bool is_enabled) {
  tickwork_pwm_settings last = device->state.pwm;
  f64 frequency_hz = last.frequency_hz > 0 ? last.frequency_hz : FIRST_FREQUENCY_HZ;
  tickwork_submit(&(tickwork_request){.device = device,
                                      .begin = apply_pwm,
                                      .accept = note_pwm,
                                      .numbers = {frequency_hz, duty},
                                      .words = {last.is_inverted, is_enabled}});
}

static void give(const safe_value *safe) {
  tickwork_device *device = safe->device;
  u32 whole = (u32)tickwork_whole(safe->value);
  if (device->kind == TICKWORK_PWM) {
    leave_pwm(device, safe->value, true);
  } else if (device->kind == TICKWORK_DAC) {
    tickwork_submit(
        &(tickwork_request){.device = device, .begin = write_dac, .words = {safe->channel, whole}});
  } else {
    tickwork_submit(&(tickwork_request){.device = device,
                                        .begin = device->state.is_input ? configure_pin : write_pin,
                                        .words = {TICKWORK_PIN_OUTPUT, TICKWORK_PULL_NONE, whole}});
  }
}

static void make_device_safe(tickwork_device *device, bool is_abrupt) {
  bool has_value = false;
  for (safe_value *each = safe_values; each < safe_values + safe_value_count; each++) {
    if (each->device == device) give(each), has_value = true;
  }
  if (is_abrupt && !has_value && device->state.pwm.is_enabled)
    leave_pwm(device, device->state.pwm.duty, false);
}

void tickwork_make_safe(bool is_abrupt) {
  const tickwork_board *board = tickwork_host.board;
  tickwork_abandon_requests();
  // A device that is still busy comes last, so that it cannot hold up the others.
  tickwork_device *busy[TICKWORK_MOST_REQUESTS];
  size_t busy_count = 0;
  for (size_t index = 0; index < board->device_count; index++) {
    tickwork_device *device = &board->devices[index];
    if (device->state.request) {
      busy[busy_count++] = device;
    } else {
      make_device_safe(device, is_abrupt);
    }
  }
  for (size_t index = 0; index < busy_count; index++) make_device_safe(busy[index], is_abrupt);
  safe_value_count = 0;
}
