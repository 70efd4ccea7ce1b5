// Carries edges, bytes and frames from interrupt handlers to the firmware.

#include "host.h"

typedef struct {
  int64_t time_us;
  tickwork_can_frame frame;
} stamped_frame;

typedef struct {
  int64_t time_us;
  uint32_t source, level;
} edge;

static edge edges[TICKWORK_MOST_EDGES];
static size_t oldest_edge, edge_count;

void tickwork_edge(tickwork_device *device, bool high, int64_t time_us) {
  uint32_t lock = tickwork_lock(), source = device->state.source;
  if (source && edge_count == COUNT_OF(edges)) {
    device->state.lost_edges++;
  } else if (source) {
    edges[(oldest_edge + edge_count++) % COUNT_OF(edges)] = (edge){time_us, source, high};
  }
  tickwork_post(lock);
}

// These three are called under the lock.

static void put(tickwork_input *input, const void *from, uint32_t count) {
  uint32_t at = input->state.oldest + input->state.count;
  for (uint32_t index = 0; index < count; index++, at++) {
    if (at >= input->capacity) at -= input->capacity;
    input->bytes[at] = ((const uint8_t *)from)[index];
  }
  input->state.count += count;
  input->state.has_news = true;
}

static void add_errors(tickwork_input *input, tickwork_uart_error error, uint32_t count) {
  input->state.errors[error] += count;
  input->state.is_burst_open = false;
  input->state.has_news = input->state.has_new_errors = true;
}

static void discard(tickwork_input *input, uint32_t count) {
  input->state.oldest = (input->state.oldest + count) % input->capacity;
  input->state.count -= count;
}

// Handlers only add behind the bytes that are there, so these can be copied without the lock.
static void copy_oldest(const tickwork_input *input, void *to, uint32_t count) {
  uint32_t first = SMALLER(count, input->capacity - input->state.oldest);
  memcpy(to, input->bytes + input->state.oldest, first);
  memcpy((uint8_t *)to + first, input->bytes, count - first);
}

void tickwork_receive(tickwork_input *input, const uint8_t *bytes, size_t count, int64_t time_us) {
  uint32_t lock = tickwork_lock();
  uint32_t kept = (uint32_t)SMALLER(count, input->capacity - input->state.count);
  if (kept > 0) {
    if (!input->state.is_burst_open && input->state.burst_count < COUNT_OF(input->state.bursts)) {
      tickwork_burst *burst = &input->state.bursts[input->state.burst_count++];
      *burst = (tickwork_burst){.time_us = time_us};
      memcpy(burst->errors, input->state.errors, sizeof burst->errors);
      input->state.is_burst_open = true;
    }
    input->state.bursts[input->state.burst_count - 1].count += kept;
    input->state.news += kept;
    put(input, bytes, kept);
  }
  if (kept < count) add_errors(input, TICKWORK_UART_OVERRUN, (uint32_t)(count - kept));
  tickwork_post(lock);
}

void tickwork_receive_error(tickwork_input *input, tickwork_uart_error error) {
  uint32_t lock = tickwork_lock();
  add_errors(input, error, 1);
  tickwork_post(lock);
}

void tickwork_receive_frame(tickwork_input *input, const tickwork_can_frame *frame,
                            int64_t time_us) {
  stamped_frame stamped = {time_us, *frame};
  uint32_t lock = tickwork_lock();
  if (input->capacity - input->state.count < sizeof stamped) {
    add_errors(input, TICKWORK_UART_OVERRUN, 1);
  } else {
    put(input, &stamped, sizeof stamped);
  }
  tickwork_post(lock);
}

void tickwork_end_input(tickwork_input *input) {
  uint32_t lock = tickwork_lock();
  input->state.has_ended = input->state.has_news = true;
  tickwork_post(lock);
}

size_t tickwork_input_room(tickwork_input *input) {
  uint32_t lock = tickwork_lock();
  bool is_open = input->state.source && !input->state.has_ended;
  size_t room_bytes = is_open ? input->capacity - input->state.count : 0;
  tickwork_unlock(lock);
  return room_bytes;
}

static void interrupt(u32 source, u32 value, int64_t time_us) {
  time_us = tickwork_stamp_us(time_us);
  RECORD_EXPORT(interrupt, source, value, time_us);
  EXPORT(interrupt, source, value, (f64)time_us);
}

static void deliver(tickwork_input *input) {
  if (!input || !input->state.source) return;
  uint32_t lock = tickwork_lock(), count = input->state.news, bursts = input->state.burst_count;
  bool has_news = input->state.has_news;
  int64_t time_us = bursts > 0 ? input->state.bursts[bursts - 1].time_us : 0;
  input->state.has_news = input->state.is_burst_open = false;
  input->state.news = 0;
  tickwork_unlock(lock);
  if (!has_news) return;
  if (input == tickwork_host.board->console) tickwork_host.is_console_awaited = false;
  interrupt(input->state.source, count, count > 0 && bursts > 0 ? time_us : tickwork_now_us());
}

void tickwork_deliver_inputs(void) {
  uint32_t lock = tickwork_lock();
  for (size_t left = edge_count; left > 0; left--) {
    edge next = edges[oldest_edge];
    oldest_edge = (oldest_edge + 1) % COUNT_OF(edges);
    edge_count--;
    tickwork_unlock(lock);
    interrupt(next.source, next.level, next.time_us);
    lock = tickwork_lock();
  }
  tickwork_unlock(lock);
  const tickwork_board *board = tickwork_host.board;
  for (size_t index = 0; index < board->device_count; index++) deliver(board->devices[index].input);
  deliver(board->console);
}

// What the next run finds is then its own.
void tickwork_reset_inputs(void) {
  const tickwork_board *board = tickwork_host.board;
  uint32_t lock = tickwork_lock();
  edge_count = 0;
  if (board->console) board->console->state.source = 0;
  for (tickwork_device *each = board->devices; each && each < board->devices + board->device_count;
       each++) {
    each->state.source = 0;
    if (each->input) memset(&each->input->state, 0, sizeof each->input->state);
  }
  tickwork_unlock(lock);
}

static void watch_input(tickwork_input *input, u32 source) {
  if (!input) return;
  uint32_t lock = tickwork_lock();
  input->state.source = source;
  if (input->state.has_news) tickwork_host.has_deliveries = true;
  tickwork_unlock(lock);
}

static void set_source(tickwork_device *device, u32 source) {
  uint32_t lock = tickwork_lock();
  device->state.source = source;
  tickwork_unlock(lock);
}

u32 IMPORT(watch, u32 handle, u32 source) {
  ENTER(watch);
  tickwork_device *device = tickwork_device_at(handle, TICKWORK_ANY_KIND);
  tickwork_status status = device->input ? TICKWORK_OK : TICKWORK_UNSUPPORTED;
  set_source(device, source);
  watch_input(device->input, source);
  if (device->kind == TICKWORK_PIN && device->pin->watch) status = device->pin->watch(device);
  if (status != TICKWORK_OK) set_source(device, 0);
  return tickwork_record_result(status);
}

// Moves bytes of the oldest burst alone, so that they share one time. Describes them in `taken`.
static bool take(tickwork_input *input, u32 to, u32 limit, tickwork_burst *taken) {
  tickwork_burst *bursts = input->state.bursts;
  uint32_t lock = tickwork_lock();
  bool is_empty = input->state.burst_count == 0, has_new_errors = input->state.has_new_errors;
  *taken = *bursts;
  taken->count = is_empty ? 0 : SMALLER(limit, taken->count);
  if (is_empty) memcpy(taken->errors, input->state.errors, sizeof taken->errors);
  if (is_empty) input->state.has_new_errors = false;
  tickwork_unlock(lock);
  if (taken->count == 0) return is_empty && has_new_errors;
  copy_oldest(input, tickwork_at(to, taken->count), taken->count);
  lock = tickwork_lock();
  discard(input, taken->count);
  if ((bursts->count -= taken->count) == 0) {
    if (--input->state.burst_count == 0) input->state.is_burst_open = false;
    for (size_t at = 0; at < input->state.burst_count; at++) bursts[at] = bursts[at + 1];
  }
  tickwork_unlock(lock);
  tickwork_record_write(to, taken->count);
  return true;
}

u32 IMPORT(uart_read, u32 handle, u32 to, u32 limit, u32 receipt_at) {
  ENTER(uart_read);
  tickwork_input *input = tickwork_device_at(handle, TICKWORK_UART)->input;
  tickwork_burst taken;
  if (!input || !take(input, to, limit, &taken)) return tickwork_record_result(0);
  tickwork_uart_receipt receipt = {
      .arrival_us = (f64)tickwork_stamp_us(taken.time_us),
      .overrun_bytes = taken.errors[TICKWORK_UART_OVERRUN],
      .framing_errors = taken.errors[TICKWORK_UART_FRAMING],
      .parity_errors = taken.errors[TICKWORK_UART_PARITY],
      .breaks = taken.errors[TICKWORK_UART_BREAK],
  };
  tickwork_write(receipt_at, &receipt, TICKWORK_UART_RECEIPT_BYTES);
  return tickwork_record_result(taken.count);
}

u32 IMPORT(can_read, u32 handle, u32 receipt_at) {
  ENTER(can_read);
  tickwork_input *input = tickwork_device_at(handle, TICKWORK_CAN)->input;
  if (!input) return tickwork_record_result(false);
  stamped_frame next;
  uint32_t lock = tickwork_lock(), lost = input->state.errors[TICKWORK_UART_OVERRUN];
  bool has_frame = input->state.count >= sizeof next;
  if (has_frame) {
    copy_oldest(input, &next, sizeof next);
    discard(input, sizeof next);
    input->state.errors[TICKWORK_UART_OVERRUN] = 0;
  }
  tickwork_unlock(lock);
  if (!has_frame) return tickwork_record_result(false);
  tickwork_can_receipt receipt = {
      .time_us = (f64)tickwork_stamp_us(next.time_us),
      .id = next.frame.id,
      .length = next.frame.length,
      .lost_frames = lost,
      .is_extended = next.frame.is_extended,
      .is_remote = next.frame.is_remote,
  };
  if (!next.frame.is_remote) memcpy(&receipt.data, next.frame.data, SMALLER(receipt.length, 8));
  tickwork_write(receipt_at, &receipt, TICKWORK_CAN_RECEIPT_BYTES);
  return tickwork_record_result(true);
}

void IMPORT(console_watch, u32 source) {
  ENTER(console_watch);
  watch_input(tickwork_host.board->console, source);
}

u32 IMPORT(console_read, u32 to, u32 limit) {
  ENTER(console_read);
  tickwork_input *input = tickwork_host.board->console;
  if (!input) return tickwork_record_result((u32)-1);
  // This comes first, or bytes that arrived just before the end could be missed.
  uint32_t lock = tickwork_lock();
  bool has_ended = input->state.has_ended && input->state.count == 0;
  tickwork_unlock(lock);
  tickwork_burst taken;
  take(input, to, limit, &taken);
  tickwork_host.is_console_awaited = taken.count == 0 && !has_ended;
  return tickwork_record_result(has_ended ? (u32)-1 : taken.count);
}
