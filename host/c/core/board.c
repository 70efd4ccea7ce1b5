// The imports for the clock, the console's output, settings, and finding devices.

#include <math.h>

#include "host.h"

#define NAME_BYTES 128
#define NONE ((u32)-1)

f64 IMPORT(now) {
  ENTER(now);
  return tickwork_record_time(tickwork_now_us());
}

void IMPORT(print, u32 line) {
  ENTER(print);
  // Every line that anyone has seen is then in the recording.
  tickwork_record_flush();
  char piece[64];
  u32 index = 0;
  for (size_t count; (count = tickwork_read_text(line, &index, piece, sizeof piece)) > 0;)
    tickwork_host.board->write((const uint8_t *)piece, count);
  tickwork_host.board->write((const uint8_t *)"\n", 1);
}

void IMPORT(console_write, u32 from, u32 count) {
  ENTER(console_write);
  tickwork_record_flush();
  tickwork_host.board->write(tickwork_at(from, count), count);
}

// A replay works out the arguments again.
void IMPORT(trace, u32 kind, u32 subject, u32 value, f64 time_us) {
  ENTER(trace), (void)kind, (void)subject, (void)value, (void)time_us;
}

// There are no host tasks to share anything with.
void IMPORT(share, u32 name, u32 object, u32 item_type, u32 item_bytes) {
  ENTER(share), (void)name, (void)object, (void)item_type, (void)item_bytes;
}

// Only a host that explores schedules is asked this.
u32 IMPORT(delay, u32 point, f64 next_deadline_us) {
  (void)host, (void)point, (void)next_deadline_us;
  return 0;
}

void IMPORT(watchdogs, u32 count_at) {
  ENTER(watchdogs);
  tickwork_at(count_at, sizeof(u32));
  tickwork_host.watchdogs_at = count_at;
}

bool tickwork_is_watchdog_fed(void) {
  return tickwork_host.watchdogs_at && tickwork_word(tickwork_host.watchdogs_at) > 0;
}

const tickwork_setting *tickwork_find_setting(const tickwork_board *board, const char *name) {
  for (size_t index = board->setting_count; index-- > 0;)
    if (strcmp(board->settings[index].name, name) == 0) return &board->settings[index];
  for (const tickwork_setting *built = tickwork_built_settings; built->name; built++)
    if (strcmp(built->name, name) == 0) return built;
  return NULL;
}

static const char *name_at(u32 string, char name[NAME_BYTES]) {
  if (tickwork_read_name(string, name, NAME_BYTES)) return name;
  tickwork_fail(TICKWORK_INVALID_ARGUMENT, "a name is too long, or is not text: ", name, NULL);
}

f64 IMPORT(setting_number, u32 string, f64 fallback) {
  ENTER(setting_number);
  char name[NAME_BYTES];
  const tickwork_setting *found = tickwork_find_setting(tickwork_host.board, name_at(string, name));
  if (found && isnan(found->number)) {
    tickwork_fail(TICKWORK_INVALID_ARGUMENT, "the setting \"", name, "\" must be a number, not \"",
                  found->text, "\"", NULL);
  }
  return tickwork_record_float(found ? found->number : fallback);
}

u32 IMPORT(setting_text, u32 string, u32 to, u32 capacity) {
  ENTER(setting_text);
  char name[NAME_BYTES];
  const tickwork_setting *found = tickwork_find_setting(tickwork_host.board, name_at(string, name));
  return tickwork_record_result(found ? tickwork_write_text(to, found->text, capacity) : NONE);
}

u32 IMPORT(open, u32 kind, u32 string) {
  ENTER(open);
  char name[NAME_BYTES];
  name_at(string, name);
  const tickwork_board *board = tickwork_host.board;
  for (u32 handle = 0; handle < board->device_count; handle++) {
    const tickwork_device *device = &board->devices[handle];
    if (device->kind == kind && strcmp(device->name, name) == 0)
      return tickwork_record_result(handle);
  }
  return tickwork_record_result(NONE);
}

u32 IMPORT(device_name, u32 kind, u32 index, u32 to, u32 capacity) {
  ENTER(device_name);
  const tickwork_board *board = tickwork_host.board;
  for (size_t handle = 0; handle < board->device_count; handle++) {
    if (board->devices[handle].kind == kind && index-- == 0)
      return tickwork_record_result(tickwork_write_text(to, board->devices[handle].name, capacity));
  }
  return tickwork_record_result(0);
}

tickwork_device *tickwork_device_at(u32 handle, tickwork_kind kind) {
  const tickwork_board *board = tickwork_host.board;
  tickwork_device *device = handle < board->device_count ? &board->devices[handle] : NULL;
  if (device && (device->kind == kind || kind == TICKWORK_ANY_KIND)) return device;
  tickwork_fail(TICKWORK_MISUSE, "a device's handle is damaged", NULL);
}
