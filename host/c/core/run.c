// Gives the core its slices, and sleeps until it next has something to do.

#include "host.h"

#define DEFAULT_SLICE_US 500
// How long virtual time waits for the console, so that a pipe is read the same way on every run.
#define PATIENCE_US 250000

tickwork_state tickwork_host;
static atomic_bool is_stopping;

int64_t tickwork_now_us(void) {
  return tickwork_host.is_virtual ? tickwork_host.virtual_us : tickwork_host.board->now_us();
}

int64_t tickwork_stamp_us(int64_t board_us) {
  return tickwork_host.is_virtual ? tickwork_host.virtual_us : board_us;
}

// Handlers may fire before the first run has a board.
uint32_t tickwork_lock(void) {
  const tickwork_board *board = tickwork_host.board;
  return board && board->lock ? board->lock() : 0;
}

void tickwork_unlock(uint32_t lock) {
  const tickwork_board *board = tickwork_host.board;
  if (board && board->unlock) board->unlock(lock);
}

static void wake(void) {
  const tickwork_board *board = tickwork_host.board;
  tickwork_host.is_woken = true;
  if (board && board->wake) board->wake();
}

void tickwork_post(uint32_t lock) {
  tickwork_host.has_deliveries = true;
  tickwork_unlock(lock);
  wake();
}

void tickwork_stop(void) {
  is_stopping = true;
  wake();
}

bool tickwork_is_woken(void) { return tickwork_host.is_woken; }

void tickwork_sleep(int64_t until_us) {
  tickwork_host.board->sleep(until_us);
  tickwork_host.is_woken = false;
}

static bool has_work(void) { return tickwork_host.has_deliveries || is_stopping; }

// It calls the board even if there is work, since a port may poll there.
static void sleep_until(int64_t until_us) {
  tickwork_record_pause(has_work() ? 0 : until_us);
  do tickwork_sleep(has_work() ? 0 : until_us);
  while (!has_work() && tickwork_host.board->now_us() < until_us);
}

static bool can_be_woken(void) {
  const tickwork_board *board = tickwork_host.board;
  for (size_t index = 0; index < board->device_count; index++)
    if (board->devices[index].state.source) return true;
  return tickwork_host.is_console_awaited || tickwork_host.has_deliveries;
}

static void pass_virtual_time(int64_t until_us, bool *has_waited) {
  if (tickwork_host.has_deliveries) return;
  if (until_us == TICKWORK_NEVER) {
    sleep_until(TICKWORK_NEVER);
  } else if (tickwork_host.is_console_awaited) {
    sleep_until(tickwork_host.board->now_us() + (*has_waited ? 0 : PATIENCE_US));
    *has_waited = !tickwork_host.has_deliveries;
  }
  if (!has_work() && until_us > tickwork_host.virtual_us) tickwork_host.virtual_us = until_us;
}

static int64_t whole_setting(const char *name, int64_t fallback) {
  const tickwork_setting *setting = tickwork_find_setting(tickwork_host.board, name);
  if (!setting) return fallback;
  int64_t value = (int64_t)tickwork_whole(setting->number);
  if (value < 0 || value >> 53 || (value == 0 && setting->number != 0))
    tickwork_fail(TICKWORK_INVALID_ARGUMENT, "the setting ", name, " is out of range", NULL);
  return value;
}

static u32 run_slice(int64_t now_us) {
  const tickwork_board *board = tickwork_host.board;
  RECORD_EXPORT(tick, now_us);
  EXPORT(tick, (f64)now_us);
  while (tickwork_host.has_deliveries) {
    tickwork_host.has_deliveries = false;
    if (TICKWORK_HAS_INPUTS) tickwork_deliver_inputs();
    if (TICKWORK_HAS_DEVICES) tickwork_deliver_answers();
    // A flood of interrupts must not keep the tasks from running.
    if (!tickwork_host.is_virtual) break;
  }
  int64_t slice_us = board->slice_us ? board->slice_us : DEFAULT_SLICE_US;
  int64_t due_us = tickwork_host.is_virtual ? 0 : now_us + slice_us;
  RECORD_EXPORT(run, due_us);
  return EXPORT(run, (f64)due_us);
}

static void start(int64_t now_us) {
  // A recording holds the whole schedule, so that any replay of it can be traced.
  RECORD_EXPORT(configure, tickwork_host.is_virtual, tickwork_host.is_recording, now_us);
  EXPORT(configure, tickwork_host.is_virtual, tickwork_host.is_recording, (f64)now_us);
  tickwork_record_export("tickwork_start", NULL, 0);
  EXPORT(start);
  tickwork_check_memory();
  tickwork_record_export("tickwork_begin", NULL, 0);
  EXPORT(begin);
}

static void run_to_end(void) {
  memset(tickwork_memory, 0, sizeof tickwork_memory);
  wasm2c_module_instantiate(&tickwork_instance, NULL);
  tickwork_host.is_virtual = whole_setting("run.virtual", 0) != 0;
  tickwork_host.virtual_us = whole_setting("run.startUs", 0);
  int64_t now_us = tickwork_now_us(), end_us = whole_setting("run.forUs", TICKWORK_NEVER);
  if (end_us != TICKWORK_NEVER) end_us += now_us;
  start(now_us);
  for (bool has_waited = false; !is_stopping;) {
    u32 pause = run_slice(now_us = tickwork_now_us());
    int64_t wake_us = (int64_t)tickwork_whole(EXPORT(wake_time));
    if (pause == TICKWORK_PAUSE_ENDED && !tickwork_host.has_deliveries) return;
    // In virtual time, whatever is due at the very end still happens.
    if (now_us >= end_us && (wake_us > end_us || !tickwork_host.is_virtual)) return;
    wake_us = SMALLER(wake_us, end_us);
    if (wake_us == TICKWORK_NEVER && !can_be_woken()) tickwork_fail_deadlocked();
    if (tickwork_host.is_virtual) {
      pass_virtual_time(wake_us, &has_waited);
    } else {
      sleep_until(wake_us);
    }
  }
}

tickwork_status tickwork_run(const tickwork_board *board) {
  tickwork_host.board = board;
  tickwork_host.is_virtual = tickwork_host.is_console_awaited = false;
  uintptr_t stack = tickwork_stack_pointer();
  tickwork_stack_limit = stack - SMALLER(stack, board->stack_bytes);
  tickwork_record_start();
  tickwork_status status = tickwork_guard(run_to_end);
  tickwork_host.watchdogs_at = 0;
  if (TICKWORK_HAS_DEVICES) tickwork_make_safe(status != TICKWORK_OK || is_stopping);
  if (TICKWORK_HAS_INPUTS) tickwork_reset_inputs();
  tickwork_record_end(status, tickwork_message());
  is_stopping = false;
  return status;
}
