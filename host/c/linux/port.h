// What the files of the Linux port share.

#ifndef PORT_H
#define PORT_H

#include <errno.h>
#include <fcntl.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "tickwork.h"

#define MOST_DEVICES 128
#define NAME_BYTES (TICKWORK_LONGEST_FILE_NAME + 1)

// A value in a board file. `text` is NULL for an object, whose members are its `first` and so on.
typedef struct json {
  const char *key, *text;
  bool is_string;
  int line;
  struct json *parent, *first, *next;
} json;

// Those of a job. Each kind uses some.
typedef struct {
  const uint8_t *write;
  void *read;
  size_t write_count, read_count;
  int64_t number;
  tickwork_storage_call kind;
  char name[NAME_BYTES], other_name[NAME_BYTES];
} arguments;

// One device of the board. It is that device's `context`.
typedef struct part {
  tickwork_device *device;
  const char *path;
  int descriptor;
  // If set, is called when the descriptor can be read.
  void (*collect)(struct part *);
  bool is_gone;
  atomic_bool has_warned;
  // A call that may block is a job for the part's own thread.
  sem_t has_job;
  tickwork_status (*job)(struct part *);
  atomic_bool is_working;
  arguments call;
  // For one kind each.
  struct part *select;
  uint32_t frequency_hz, last_edge;
  uint64_t line_flags;
  bool is_line_chosen, hears_only_falls;
  tickwork_uart_settings uart;
  int mark_bytes;
  const char *exported_channel;
} part;

// main.c
int64_t board_time_us(uint64_t monotonic_ns);
int64_t now_us(void);
void add_setting(const char *name, const char *text);
// These never fail, and what they return lasts until the program ends.
void *allocate(size_t size_bytes);
__attribute__((format(printf, 1, 2))) char *text_of(const char *format, ...);
// Returns NULL, and sets errno, if the file cannot be read.
char *read_file(const char *path, size_t *size_bytes);

// json.c
json *parse_json(const char *file_name, const char *text);
json *member(const json *object, const char *key);
// Ends the program, with the line and the key.
__attribute__((noreturn, format(printf, 2, 3))) void refuse(const json *, const char *format, ...);

// board_file.c
extern tickwork_device devices[MOST_DEVICES];
extern size_t device_count;
void open_board(const char *path, const char *text);

// worker.c
void start_worker(part *);
tickwork_status run_job(part *, tickwork_status (*job)(part *));
// The status for errno. A part's first failure is also a warning.
tickwork_status failure(part *);

// Each returns NULL, or why the part's `path` cannot be used.
const char *open_i2c(part *);
const char *open_spi(part *);
const char *open_serial(part *);
const char *open_pin(part *, const char *pull);
const char *open_pwm(part *, const char *channel, int export_timeout_ms);
const char *open_folder(part *);

// Opens a serial port again, if it has been unplugged and is back.
void revive_serial(part *);
void close_pwm(part *);

#endif
