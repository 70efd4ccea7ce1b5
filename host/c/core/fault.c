// Turns a trap or a fault into a report that names the task, and leaves the firmware for good.

#include <setjmp.h>
#include <stdarg.h>

#include "host.h"

static jmp_buf way_out;
static char message[TICKWORK_MESSAGE_BYTES];
static tickwork_status outcome;

const char *tickwork_message(void) { return message; }

tickwork_status tickwork_guard(void (*body)(void)) {
  message[0] = 0;
  outcome = TICKWORK_OK;
  if (setjmp(way_out) == 0) body();
  return outcome;
}

static void add(const char *text) {
  size_t length = strlen(message);
  while (*text && length + 1 < sizeof message) message[length++] = *text++;
  message[length] = 0;
}

static void add_string(u32 string, u32 from) {
  size_t length = strlen(message);
  tickwork_read_text(string, &from, message + length, sizeof message - length);
}

static void add_number(u32 number) {
  char digits[11], *first = digits + sizeof digits - 1;
  *first = 0;
  do *--first = (char)('0' + number % 10);
  while (number /= 10);
  add(first);
}

static void begin_report(tickwork_status status) {
  // Writing the report has met damaged memory, so it stays as it is.
  if (outcome != TICKWORK_OK) longjmp(way_out, 1);
  outcome = status == TICKWORK_OK ? TICKWORK_ABORTED : status;
  tickwork_stack_limit = 0;
  u32 task = EXPORT(running_task);
  if (task == 0) return;
  add("task \"");
  add_string(tickwork_word(task + TICKWORK_TASK_NAME_AT), 0);
  add("\": ");
}

void tickwork_fail(tickwork_status status, const char *first, ...) {
  begin_report(status);
  va_list parts;
  va_start(parts, first);
  for (const char *part = first; part; part = va_arg(parts, const char *)) add(part);
  va_end(parts);
  longjmp(way_out, 1);
}

void tickwork_fail_deadlocked(void) {
  u32 report = EXPORT(standstill);
  begin_report(TICKWORK_DEADLOCK);
  add_string(report, 0);
  longjmp(way_out, 1);
}

// The firmware knows only of whole pages, so it cannot notice this itself.
void tickwork_check_memory(void) {
  u32 used_bytes = EXPORT(memory_used);
  if (used_bytes <= TICKWORK_MEMORY_BYTES) return;
  begin_report(TICKWORK_OUT_OF_MEMORY);
  add("start-up needs at least ");
  add_number(used_bytes);
  add(" bytes of memory: build with a larger --memory");
  longjmp(way_out, 1);
}

void wasm_rt_trap(wasm_rt_trap_t trap) {
  static const char *const causes[] = {
      [WASM_RT_TRAP_OOB] = "memory access out of bounds",
      [WASM_RT_TRAP_INT_OVERFLOW] = "integer overflow",
      [WASM_RT_TRAP_DIV_BY_ZERO] = "divide by zero",
      [WASM_RT_TRAP_INVALID_CONVERSION] = "float unrepresentable in integer range",
      [WASM_RT_TRAP_UNREACHABLE] = "unreachable",
      [WASM_RT_TRAP_CALL_INDIRECT] = "null function or function signature mismatch",
  };
  tickwork_stack_limit = 0;
  if (trap == WASM_RT_TRAP_EXHAUSTION)
    tickwork_fail(TICKWORK_STACK_OVERFLOW, "stack overflow: calls are nested too deeply", NULL);
  tickwork_check_memory();
  tickwork_fail(TICKWORK_TRAP, "trap: ", causes[trap], NULL);
}

// It is not recorded: a replay meets the same fault by itself.
void IMPORT(fault, u32 status, u32 text, u32 file, u32 line) {
  (void)host;
  begin_report((tickwork_status)status);
  add_string(text, 0);
  if (file != 0) {
    char start[sizeof "~lib/"];
    tickwork_read_name(file, start, sizeof start);
    add(" (");
    add_string(file, strcmp(start, "~lib/") == 0 ? sizeof start - 1 : 0);
    add(":");
    add_number(line);
    add(")");
  }
  longjmp(way_out, 1);
}
