// The least that wasm2c's output needs of a runtime, for one module with static memory.

#ifndef TICKWORK_WASM_RT_H
#define TICKWORK_WASM_RT_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "tickwork_module.h"

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "Tickwork needs a little-endian processor"
#endif

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define wasm_rt_memcpy __builtin_memcpy

typedef enum {
  WASM_RT_TRAP_OOB,
  WASM_RT_TRAP_INT_OVERFLOW,
  WASM_RT_TRAP_DIV_BY_ZERO,
  WASM_RT_TRAP_INVALID_CONVERSION,
  WASM_RT_TRAP_UNREACHABLE,
  WASM_RT_TRAP_CALL_INDIRECT,
  WASM_RT_TRAP_EXHAUSTION,
} wasm_rt_trap_t;

__attribute__((noreturn, cold)) void wasm_rt_trap(wasm_rt_trap_t);

enum { WASM_RT_I32, WASM_RT_I64, WASM_RT_F32, WASM_RT_F64 };

typedef const char *wasm_rt_func_type_t;
typedef void (*wasm_rt_function_ptr_t)(void);
typedef void *wasm_rt_externref_t;

typedef struct {
  wasm_rt_function_ptr_t unused;
} wasm_rt_tailcallee_t;

typedef struct {
  wasm_rt_func_type_t func_type;
  wasm_rt_function_ptr_t func;
  wasm_rt_tailcallee_t func_tailcallee;
  void *module_instance;
} wasm_rt_funcref_t;

typedef struct {
  wasm_rt_funcref_t *data;
  uint32_t size;
} wasm_rt_funcref_table_t;

typedef struct {
  wasm_rt_externref_t *data;
  uint32_t size;
} wasm_rt_externref_table_t;

typedef struct {
  uint8_t *data;
  uint32_t size, pages;
} wasm_rt_memory_t;

// Memory has this many spare bytes after its end. One check of an object's address then covers
// each of its fields.
#define TICKWORK_SPARE_BYTES 256
extern uint8_t tickwork_memory[TICKWORK_MEMORY_BYTES + TICKWORK_SPARE_BYTES];
extern uintptr_t tickwork_stack_limit;

// Converts to a signed integer as WebAssembly does: it saturates, and NaN gives 0.
uint64_t tickwork_whole(double value);

static inline __attribute__((always_inline)) uintptr_t tickwork_stack_pointer(void) {
#ifdef __thumb__
  uintptr_t pointer;
  __asm__("mov %0, sp" : "=r"(pointer));
  return pointer;
#else
  return (uintptr_t)__builtin_frame_address(0);
#endif
}

#define wasm_rt_funcref_null_value ((wasm_rt_funcref_t){0})
#define wasm_rt_externref_null_value NULL
#define wasm_rt_free_memory(memory) (void)0
#define wasm_rt_free_funcref_table(table) (void)0

// The firmware is told of whole pages, as under any host, so that a recording replays exactly.
#define wasm_rt_allocate_memory(memory, page_count, ...) \
  (*(memory) = (wasm_rt_memory_t){tickwork_memory, TICKWORK_MEMORY_BYTES, page_count})

#define wasm_rt_allocate_funcref_table(table, count, most) \
  static wasm_rt_funcref_t entries[count];                 \
  *(table) = (wasm_rt_funcref_table_t) { entries, count }

#endif
