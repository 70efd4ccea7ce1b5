// The import for storage. Names are checked here, so that every driver is as safe as any other.

#include <ctype.h>

#include "host.h"

#define NAME_BYTES (TICKWORK_LONGEST_FILE_NAME + 1)

// Windows takes these for devices, with any extension.
static bool is_reserved(const char *name) {
  static const char stems[][4] = {"con", "prn", "aux", "nul", "com", "lpt"};
  for (size_t index = 0; index < COUNT_OF(stems); index++) {
    size_t at = 0;
    while (at < 3 && tolower((uint8_t)name[at]) == stems[index][at]) at++;
    if (at < 3 || (index >= 4 && !isdigit((uint8_t)name[at++]))) continue;
    at += strspn(name + at, " ");
    return name[at] == 0 || name[at] == '.';
  }
  return false;
}

bool tickwork_is_file_name(const char *name) {
  size_t length = strlen(name);
  if (length == 0 || length >= NAME_BYTES || *name == '.' || strchr(". ", name[length - 1]))
    return false;
  for (const uint8_t *at = (const uint8_t *)name; *at; at++) {
    bool is_control = *at < ' ' || *at == 0x7f || (*at == 0xc2 && at[1] < 0xa0);
    if (is_control || strchr("/\\:*?\"<>|", *at)) return false;
  }
  return !is_reserved(name);
}

static bool read_file_name(u32 string, char name[NAME_BYTES]) {
  return tickwork_read_name(string, name, NAME_BYTES) && tickwork_is_file_name(name);
}

static tickwork_status begin(const tickwork_request *request, void *reply) {
  u32 call = request->words[0], at = request->words[2], count = request->words[3];
  int64_t offset = (int64_t)tickwork_whole(*request->numbers);
  char name[NAME_BYTES], to[NAME_BYTES];
  bool is_valid = read_file_name(request->words[1], name) && offset >= 0;
  if (call == TICKWORK_STORAGE_NEXT) is_valid = count >= 2 * NAME_BYTES;
  if (call == TICKWORK_STORAGE_RENAME) is_valid = is_valid && read_file_name(at, to);
  if (!is_valid) return TICKWORK_INVALID_ARGUMENT;
  switch (call) {
    case TICKWORK_STORAGE_NEXT: return ASK(storage, next, name, reply);
    case TICKWORK_STORAGE_SIZE: return ASK(storage, size, name, reply);
    case TICKWORK_STORAGE_READ: return ASK(storage, read, name, offset, reply, count);
    case TICKWORK_STORAGE_WRITE:
      return ASK(storage, write, name, offset, tickwork_at(at, count), count);
    case TICKWORK_STORAGE_TRUNCATE: return ASK(storage, truncate, name, offset);
    case TICKWORK_STORAGE_RENAME: return ASK(storage, rename, name, to);
    case TICKWORK_STORAGE_REMOVE: return ASK(storage, remove, name);
    default: return TICKWORK_UNSUPPORTED;
  }
}

static void accept_name(const tickwork_request *request, void *reply) {
  char name[NAME_BYTES] = "";
  strncat(name, reply, sizeof name - 1);
  memset(tickwork_at(request->to, request->count), 0, request->count);
  tickwork_record_write(request->to, request->count);
  tickwork_write_text(request->to, name, request->count / 2);
}

static void accept_size(const tickwork_request *request, void *reply) {
  f64 size_bytes = (f64) * (int64_t *)reply;
  tickwork_write(request->to, &size_bytes, sizeof size_bytes);
}

u32 IMPORT(storage_call, u32 task, u32 handle, u32 call, u32 name, f64 offset, u32 at, u32 count,
           u32 is_still_waiting) {
  ENTER(storage_call);
  u32 result;
  if (is_still_waiting && tickwork_rejoin(task, &result)) return tickwork_record_result(result);
  bool is_next = call == TICKWORK_STORAGE_NEXT, is_size = call == TICKWORK_STORAGE_SIZE;
  u32 reply_bytes = is_size ? sizeof(f64) : is_next || call == TICKWORK_STORAGE_READ ? count : 0;
  return SUBMIT(TICKWORK_STORAGE, .begin = begin, .words = {call, name, at, count},
                .accept = is_next   ? accept_name
                          : is_size ? accept_size
                                    : NULL,
                .numbers = {offset}, .to = reply_bytes ? at : 0, .count = reply_bytes);
}
