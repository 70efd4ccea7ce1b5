// What the host's files share. None of it is for a port.

#ifndef TICKWORK_HOST_H
#define TICKWORK_HOST_H

#include <stdatomic.h>

#include "module.h"
#include "tickwork.h"

// How many tasks can wait for devices at once.
#ifndef TICKWORK_MOST_REQUESTS
#define TICKWORK_MOST_REQUESTS 8
#endif
// How many edges can wait for the end of a slice.
#ifndef TICKWORK_MOST_EDGES
#define TICKWORK_MOST_EDGES 16
#endif
#ifndef TICKWORK_MOST_SAFE_VALUES
#define TICKWORK_MOST_SAFE_VALUES 16
#endif
// A longer report of a fault is cut short.
#ifndef TICKWORK_MESSAGE_BYTES
#define TICKWORK_MESSAGE_BYTES 200
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))
#define SMALLER(left, right) ((left) < (right) ? (left) : (right))

extern w2c_module tickwork_instance;
extern const uint8_t tickwork_module_hash[32];
// It ends with a name that is NULL.
extern const tickwork_setting tickwork_built_settings[];

typedef struct {
  const tickwork_board *board;
  bool is_virtual, is_recording, is_console_awaited;
  int64_t virtual_us;
  u32 watchdogs_at;
  // Set by handlers: that something waits for the next slice, and that `sleep` should return.
  atomic_bool has_deliveries, is_woken;
} tickwork_state;

extern tickwork_state tickwork_host;

// Each import is recorded as it is called and as it returns, and each export as it is called.
#define IMPORT(name, ...) w2c_tickwork_##name(struct w2c_tickwork *host, ##__VA_ARGS__)
#define ENTER(name) ((void)host, tickwork_record_import(#name))
#define EXPORT(name, ...) w2c_module_tickwork_##name(&tickwork_instance, ##__VA_ARGS__)
#define RECORD_EXPORT(name, ...)                                      \
  tickwork_record_export("tickwork_" #name, (int64_t[]){__VA_ARGS__}, \
                         COUNT_OF(((int64_t[]){__VA_ARGS__})))

// run.c
int64_t tickwork_now_us(void);
// The firmware's time for one of the board's.
int64_t tickwork_stamp_us(int64_t board_us);
void tickwork_sleep(int64_t until_us);
uint32_t tickwork_lock(void);
void tickwork_unlock(uint32_t);
// Unlocks, and asks for a slice.
void tickwork_post(uint32_t lock);

// fault.c. The report is the parts joined, up to the first that is NULL.
__attribute__((noreturn)) void tickwork_fail(tickwork_status, const char *first, ...);
__attribute__((noreturn)) void tickwork_fail_deadlocked(void);
void tickwork_check_memory(void);
// Calls `body`, and returns the status of the fault that ended it, if one did.
tickwork_status tickwork_guard(void (*body)(void));

// memory.c. An address that is out of bounds is a trap.
uint8_t *tickwork_at(u32 address, u32 count);
u32 tickwork_word(u32 address);
void tickwork_write(u32 address, const void *bytes, u32 count);
// Converts a string from its unit `*index` on, as far as it fits. Returns the number of bytes.
size_t tickwork_read_text(u32 string, u32 *index, char *to, size_t capacity);
// Returns false if the string does not fit, or is not valid text.
bool tickwork_read_name(u32 string, char *to, size_t capacity);
// Writes up to `capacity` UTF-16 units, and returns how many the whole text has.
u32 tickwork_write_text(u32 address, const char *text, u32 capacity);

// record.c
void tickwork_record_start(void);
void tickwork_record_export(const char *name, const int64_t *values, size_t count);
void tickwork_record_import(const char *name);
u32 tickwork_record_result(u32 value);
f64 tickwork_record_time(int64_t time_us);
f64 tickwork_record_float(f64 value);
void tickwork_record_write(u32 address, u32 count);
void tickwork_record_flush(void);
// Flushes, if entries would otherwise be held for long.
void tickwork_record_pause(int64_t until_us);
void tickwork_record_end(tickwork_status, const char *message);

// input.c
void tickwork_reset_inputs(void);
void tickwork_deliver_inputs(void);

// board.c
#define TICKWORK_ANY_KIND ((tickwork_kind)0xff)
tickwork_device *tickwork_device_at(u32 handle, tickwork_kind);

// requests.c
typedef struct tickwork_request {
  tickwork_device *device;
  // Calls the driver, which puts what it reads in `reply`.
  tickwork_status (*begin)(const struct tickwork_request *, void *reply);
  // If set, takes the answer of a request that has succeeded, in place of the plain copy to `to`.
  void (*accept)(const struct tickwork_request *, void *reply);
  u32 task, to, count, words[4];
  f64 numbers[2];
  u32 turn;
  tickwork_status status;
  uint8_t phase;
  bool is_awaited;
} tickwork_request;

// Returns what the import should. With no task, it waits for the answer.
u32 tickwork_submit(const tickwork_request *);
// Goes on waiting for a task's request to storage. Returns false if there is none.
bool tickwork_rejoin(u32 task, u32 *result);
void tickwork_deliver_answers(void);
void tickwork_abandon_requests(void);

// outputs.c
void tickwork_make_safe(bool is_abrupt);

#define WORD(index) (request->words[index])

// Calls one of a driver's functions, if it has that.
#define ASK(kind, function, ...)                                                        \
  (request->device->kind->function                                                      \
       ? ((void)reply, request->device->kind->function(request->device, ##__VA_ARGS__)) \
       : TICKWORK_UNSUPPORTED)

// Ends an import that has `task` and `handle`.
#define SUBMIT(kind, ...)                 \
  tickwork_record_result(tickwork_submit( \
      &(tickwork_request){.task = task, .device = tickwork_device_at(handle, kind), __VA_ARGS__}))

#endif
