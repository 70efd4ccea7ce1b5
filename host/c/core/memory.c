// Reads and writes the firmware's memory. Its strings are UTF-16, and the board's are UTF-8.

#include "host.h"

#define REPLACEMENT 0xfffd

uint8_t *tickwork_at(u32 address, u32 count) {
  if (address > TICKWORK_MEMORY_BYTES || count > TICKWORK_MEMORY_BYTES - address)
    wasm_rt_trap(WASM_RT_TRAP_OOB);
  return tickwork_memory + address;
}

u32 tickwork_word(u32 address) {
  u32 word;
  memcpy(&word, tickwork_at(address, sizeof word), sizeof word);
  return word;
}

void tickwork_write(u32 address, const void *bytes, u32 count) {
  memmove(tickwork_at(address, count), bytes, count);
  tickwork_record_write(address, count);
}

static u32 length_of(u32 string) { return tickwork_word(string - 4) / 2; }

static u32 unit_at(u32 string, u32 index) {
  const uint8_t *unit = tickwork_at(string + 2 * index, 2);
  return unit[0] | (u32)unit[1] << 8;
}

size_t tickwork_read_text(u32 string, u32 *index, char *to, size_t capacity) {
  size_t count = 0;
  for (u32 length = length_of(string); *index < length;) {
    u32 code = unit_at(string, *index), next = *index + 1;
    if (code >> 10 == 0x36 && next < length && unit_at(string, next) >> 10 == 0x37)
      code = 0x10000 + ((code & 0x3ff) << 10 | (unit_at(string, next++) & 0x3ff));
    if (code >> 11 == 0x1b) code = REPLACEMENT;
    u32 more = (code > 0x7f) + (code > 0x7ff) + (code > 0xffff);
    if (count + more + 1 >= capacity) break;
    to[count++] = (char)(more ? 0xff80 >> more | code >> 6 * more : code);
    while (more--) to[count++] = (char)(0x80 | (code >> 6 * more & 0x3f));
    *index = next;
  }
  to[count] = 0;
  return count;
}

bool tickwork_read_name(u32 string, char *to, size_t capacity) {
  u32 index = 0;
  size_t count = tickwork_read_text(string, &index, to, capacity);
  for (size_t at = 0; at + 2 < count; at++)
    if (to[at] == '\xef' && to[at + 1] == '\xbf' && to[at + 2] == '\xbd') return false;
  return index == length_of(string) && count == strlen(to);
}

// The two bytes C0 80 give the unit 0, which a C string cannot hold otherwise.
static u32 next_code(const uint8_t **text) {
  u32 code = *(*text)++;
  if (code < 0x80) return code;
  u32 more = (code >= 0xc0) + (code >= 0xe0) + (code >= 0xf0);
  if (more == 0) return REPLACEMENT;
  for (code &= 0x3fu >> more; more > 0; more--) {
    if (**text >> 6 != 2) return REPLACEMENT;
    code = code << 6 | (*(*text)++ & 0x3f);
  }
  return code > 0x10ffff ? REPLACEMENT : code;
}

u32 tickwork_write_text(u32 address, const char *text, u32 capacity) {
  u32 length = 0;
  for (const uint8_t *rest = (const uint8_t *)text; *rest;) {
    u32 code = next_code(&rest), is_pair = code > 0xffff;
    uint16_t units[2] = {(uint16_t)(is_pair ? 0xd7c0 + (code >> 10) : code),
                         (uint16_t)(0xdc00 | (code & 0x3ff))};
    for (u32 index = 0; index <= is_pair; index++, length++)
      if (length < capacity) memcpy(tickwork_at(address + 2 * length, 2), units + index, 2);
  }
  tickwork_record_write(address, 2 * SMALLER(length, capacity));
  return length;
}
