// Writes a recording: all that the core learns, in order, with the firmware named by its hash.

#include "host.h"

// The most that an entry takes besides its bytes: a tag, a name, a count and three numbers.
#define ENTRY_BYTES 36
#define BLOCK_BYTES (TICKWORK_BLOCK_HEADER_BYTES + ENTRY_BYTES + TICKWORK_MESSAGE_BYTES)
// What a crash can lose, beyond the last line printed.
#define FLUSH_DELAY_US 50000
// Smaller numbers are mostly addresses and counts; larger ones are times.
#define SMALLEST_STEPPED (1 << 18)
#define LARGEST_INTEGER (1ll << 48)

static struct {
  uint8_t block[BLOCK_BYTES];
  // The imports, and the seven exports that change the core.
  const char *names[TICKWORK_IMPORT_COUNT + 7];
  size_t used_bytes, name_count, kept_bytes;
  int64_t last_stepped, flush_us;
} log;

size_t tickwork_recorded_bytes(void) { return log.kept_bytes; }

static void send(const uint8_t *bytes, size_t count) {
  const tickwork_board *board = tickwork_host.board;
  if (board->record) {
    board->record(bytes, count);
  } else if (count <= board->recording_bytes - log.kept_bytes) {
    memcpy(board->recording + log.kept_bytes, bytes, count);
    log.kept_bytes += count;
  } else {
    tickwork_host.is_recording = false;
  }
}

void tickwork_record_flush(void) {
  uint32_t header[] = {(uint32_t)log.used_bytes - TICKWORK_BLOCK_HEADER_BYTES, 0x811c9dc5};
  log.used_bytes = TICKWORK_BLOCK_HEADER_BYTES;
  log.flush_us = 0;
  if (!tickwork_host.is_recording || header[0] == 0) return;
  for (size_t at = 0; at < header[0]; at++)
    header[1] = (header[1] ^ log.block[sizeof header + at]) * 0x01000193;
  memcpy(log.block, header, sizeof header);
  send(log.block, sizeof header + header[0]);
}

void tickwork_record_pause(int64_t until_us) {
  if (!tickwork_host.is_recording) return;
  if (log.flush_us == 0) log.flush_us = tickwork_host.board->now_us() + FLUSH_DELAY_US;
  if (until_us > log.flush_us) tickwork_record_flush();
}

static void add_unsigned(uint64_t value) {
  for (; value >= 0x80; value >>= 7) log.block[log.used_bytes++] = (uint8_t)(value | 0x80);
  log.block[log.used_bytes++] = (uint8_t)value;
}

static void add_raw(const void *bytes, size_t count) {
  memcpy(log.block + log.used_bytes, bytes, count);
  log.used_bytes += count;
}

static void add_bytes(const void *bytes, size_t count) {
  add_unsigned(count);
  add_raw(bytes, count);
}

static void add_float(f64 value) {
  add_unsigned(TICKWORK_NUMBER_FLOAT);
  add_raw(&value, sizeof value);
}

static void add_integer(int64_t value) {
  if (value >= LARGEST_INTEGER || value <= -LARGEST_INTEGER) {
    add_float((f64)value);
    return;
  }
  bool is_stepped = value >= SMALLEST_STEPPED;
  int64_t step = is_stepped ? value - log.last_stepped : value;
  if (is_stepped) log.last_stepped = value;
  uint64_t folded = (uint64_t)(step < 0 ? -2 * step - 1 : 2 * step);
  add_unsigned(folded << 2 | (is_stepped ? TICKWORK_NUMBER_STEP : TICKWORK_NUMBER_INTEGER));
}

// No entry spans two blocks.
static bool begin(uint8_t tag, size_t byte_count) {
  if (!tickwork_host.is_recording) return false;
  if (log.used_bytes + ENTRY_BYTES + byte_count > sizeof log.block) tickwork_record_flush();
  add_unsigned(tag);
  return true;
}

static bool begin_named(uint8_t tag, const char *name) {
  if (!tickwork_host.is_recording) return false;
  size_t index = 0;
  while (index < log.name_count && log.names[index] != name) index++;
  if (index == log.name_count && begin(TICKWORK_TAG_NAME, strlen(name))) {
    log.names[log.name_count++] = name;
    add_bytes(name, strlen(name));
  }
  if (!begin(tag, 0)) return false;
  add_unsigned(index);
  return true;
}

void tickwork_record_start(void) {
  const tickwork_board *board = tickwork_host.board;
  memset(&log, 0, sizeof log);
  log.used_bytes = TICKWORK_BLOCK_HEADER_BYTES;
  tickwork_host.is_recording = board->record || board->recording;
  if (!tickwork_host.is_recording) return;
  // A dump of the whole buffer then ends in zeros, which a reader takes for its end.
  if (board->recording) memset(board->recording, 0, board->recording_bytes);
  send((const uint8_t *)TICKWORK_RECORDING_START, sizeof TICKWORK_RECORDING_START - 1);
  if (begin(TICKWORK_TAG_FIRMWARE_HASH, sizeof tickwork_module_hash))
    add_bytes(tickwork_module_hash, sizeof tickwork_module_hash);
  tickwork_record_flush();
}

void tickwork_record_export(const char *name, const int64_t *values, size_t count) {
  if (!begin_named(TICKWORK_TAG_EXPORT, name)) return;
  add_unsigned(count);
  for (size_t index = 0; index < count; index++) add_integer(values[index]);
}

void tickwork_record_import(const char *name) { begin_named(TICKWORK_TAG_IMPORT, name); }

u32 tickwork_record_result(u32 value) {
  if (begin(TICKWORK_TAG_RESULT, 0)) add_integer((s32)value);
  return value;
}

f64 tickwork_record_time(int64_t time_us) {
  if (begin(TICKWORK_TAG_RESULT, 0)) add_integer(time_us);
  return (f64)time_us;
}

f64 tickwork_record_float(f64 value) {
  if (begin(TICKWORK_TAG_RESULT, 0)) add_float(value);
  return value;
}

void tickwork_record_write(u32 address, u32 count) {
  for (u32 piece; count > 0; address += piece, count -= piece) {
    piece = SMALLER(count, TICKWORK_MESSAGE_BYTES);
    if (!begin(TICKWORK_TAG_WRITE, piece)) return;
    add_unsigned(address);
    add_bytes(tickwork_memory + address, piece);
  }
}

void tickwork_record_end(tickwork_status status, const char *message) {
  if (!begin(TICKWORK_TAG_END, strlen(message))) return;
  add_unsigned(status);
  add_bytes(message, strlen(message));
  tickwork_record_flush();
}
