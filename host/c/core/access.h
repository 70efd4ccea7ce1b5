// Replaces some of wasm2c's helpers with ones that suit a 32-bit processor and a memory whose place
// and size are constants. The build includes this between those helpers and the module's code.

#include <float.h>

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD == 1 || FLT_EVAL_METHOD == 2
#error "Firmware needs exact floats: compile it without -ffast-math, and on x86 with SSE"
#endif

#define INLINE static inline __attribute__((always_inline))

w2c_module tickwork_instance;
uintptr_t tickwork_stack_limit;
_Alignas(16) uint8_t tickwork_memory[TICKWORK_MEMORY_BYTES + TICKWORK_SPARE_BYTES];

INLINE u8 *place(u32 base, u32 offset) {
  u32 far = offset > TICKWORK_SPARE_BYTES - sizeof(u64) ? offset : 0;
  if (UNLIKELY(far >= TICKWORK_MEMORY_BYTES || base >= TICKWORK_MEMORY_BYTES - far)) TRAP(OOB);
  // This promises nothing. It keeps the sum in a register, from which each field is one load away.
  return (u8 *)__builtin_assume_aligned(tickwork_memory + base, 1) + offset;
}

#define LOAD(name, stored, value_type)                           \
  INLINE value_type name##_at(u32 base, u32 offset) {            \
    stored value;                                                \
    __builtin_memcpy(&value, place(base, offset), sizeof value); \
    return (value_type)value;                                    \
  }

#define STORE(name, stored, value_type)                          \
  INLINE void name##_at(u32 base, u32 offset, value_type wide) { \
    stored value = (stored)wide;                                 \
    __builtin_memcpy(place(base, offset), &value, sizeof value); \
  }

#define WHOLE(type, value_type) \
  LOAD(type##_load, value_type, value_type) STORE(type##_store, value_type, value_type)

#define NARROW(type, value_type, bits)             \
  LOAD(type##_load##bits##_s, s##bits, value_type) \
  LOAD(type##_load##bits##_u, u##bits, value_type) STORE(type##_store##bits, u##bits, value_type)

WHOLE(i32, u32)
WHOLE(i64, u64)
WHOLE(f32, f32)
WHOLE(f64, f64)
NARROW(i32, u32, 8)
NARROW(i32, u32, 16)
NARROW(i64, u64, 8)
NARROW(i64, u64, 16)
NARROW(i64, u64, 32)

static u8 *range(u32 start, u32 count) {
  if (UNLIKELY(start > TICKWORK_MEMORY_BYTES || count > TICKWORK_MEMORY_BYTES - start)) TRAP(OOB);
  return tickwork_memory + start;
}

static __attribute__((noinline)) void copy_in(u32 to, const u8 *from, u32 count) {
  memmove(range(to, count), from, count);
}

#undef LOAD_DATA
#define LOAD_DATA(memory, to, from, count) copy_in(to, from, count)
#define memory_copy(memory, same, to, from, count) copy_in(to, range(from, count), count)
#define memory_fill(memory, to, byte, count) memset(range(to, count), (int)(byte), count)

#undef FUNC_PROLOGUE
#define FUNC_PROLOGUE
#define CHECK_STACK \
  if (UNLIKELY(tickwork_stack_pointer() < tickwork_stack_limit)) TRAP(EXHAUSTION)

// Every time crosses the port as a 64-bit float, which most microcontrollers convert in software,
// in hundreds of instructions.
u64 tickwork_whole(f64 value) {
  u64 bits = i64_reinterpret_f64(value), fraction = bits & ((1ull << 52) - 1);
  int exponent = (int)(bits >> 52 & 0x7ff) - 1023;
  if (exponent < 0 || (exponent == 1024 && fraction != 0)) return 0;
  if (exponent > 62) return (u64)INT64_MAX + (bits >> 63);
  u64 size = (fraction << 11 | 1ull << 63) >> (63 - exponent);
  return bits >> 63 ? -size : size;
}

#undef I64_TRUNC_SAT_S_F64
#define I64_TRUNC_SAT_S_F64 tickwork_whole
