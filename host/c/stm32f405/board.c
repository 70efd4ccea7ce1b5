// What is wired to the chip. This is the file to change for another board.
//
//   The console     USART2, TX on PA2 and RX on PA3, at 115,200 baud
//   UART "imu"      USART1, TX on PA9 and RX on PA10
//   UART "serial"   USART3, TX on PB10 and RX on PB11
//   Pin "led"       PC1
//   The recording   USART6, TX on PC6, at 2,000,000 baud, if the setting `run.record` is true

#include <string.h>

#include "chip.h"

#define FIRST_BAUD_RATE 115200
#define RECORDING_BAUD_RATE 2000000
// The firmware's last few calls, the host's own, and an interrupt. Storage would need 512 more.
#define HOST_STACK_BYTES 1536

static uint8_t console_bytes[128], console_ring[256], recording_ring[256];
static uint8_t imu_bytes[2048], serial_bytes[512];
static tickwork_input console_input = TICKWORK_INPUT(console_bytes);
static tickwork_input imu_input = TICKWORK_INPUT(imu_bytes);
static tickwork_input serial_input = TICKWORK_INPUT(serial_bytes);

#define USART(address, number, apb2, bit, port, tx, function)                                  \
  .registers = (usart_registers *)(address), .irq = USART##number##_IRQ, .is_on_apb2 = (apb2), \
  .enable_bit = (bit), .tx_line = LINE(port, tx), .rx_line = LINE(port, (tx) + 1),             \
  .alternate_function = (function)

static usart imu = {USART(0x40011000, 1, true, 4, 'A', 9, 7), .input = &imu_input};
static usart console = {USART(0x40004400, 2, false, 17, 'A', 2, 7), .ring = console_ring,
                        .ring_bytes = sizeof console_ring,
                        .input = TICKWORK_HAS_INPUTS ? &console_input : NULL};
static usart serial = {USART(0x40004800, 3, false, 18, 'B', 10, 7), .input = &serial_input};
static usart recording = {USART(0x40011400, 6, true, 5, 'C', 6, 8), .ring = recording_ring,
                          .ring_bytes = sizeof recording_ring};

#define UART(called, port, from)                                                      \
  .kind = TICKWORK_UART, .name = (called), .uart = &usart_driver, .context = &(port), \
  .input = &(from), .cancel = usart_cancel

static tickwork_device devices[] = {
    {UART("imu", imu, imu_input)},
    {UART("serial", serial, serial_input)},
    {.kind = TICKWORK_PIN, .name = "led", .pin = &pin_driver, .context = (void *)LINE('C', 1)},
};

// The tests of TICKWORK_HAS_DEVICES let the linker drop what firmware with no devices cannot use.
void usart1_handler(void) { TICKWORK_HAS_DEVICES ? usart_serve(&imu) : (void)0; }
void usart2_handler(void) { usart_serve(&console); }
void usart3_handler(void) { TICKWORK_HAS_DEVICES ? usart_serve(&serial) : (void)0; }
void usart6_handler(void) { usart_serve(&recording); }

static void sleep(int64_t until_us) {
  usart_resume(&console);
  if (TICKWORK_HAS_DEVICES) usart_resume(&imu), usart_resume(&serial);
  sleep_until(until_us);
}

// A terminal needs a carriage return before each line feed.
static bool is_emulated;
static void write(const uint8_t *bytes, size_t count) {
  static uint8_t last;
  for (; count > 0; count--, last = *bytes++) {
    if (*bytes == '\n' && last != '\r' && !is_emulated)
      usart_queue(&console, (const uint8_t *)"\r", 1);
    usart_queue(&console, bytes, 1);
  }
}

static void record(const uint8_t *bytes, size_t count) { usart_queue(&recording, bytes, count); }

// `tickwork run` loads settings here, so that one image serves every run.
extern const struct {
  char mark[4];
  uint32_t count;
  tickwork_setting settings[];
} settings_sector;
extern char stack_bottom[];

static tickwork_board board;

static bool is_set(const char *name) {
  const tickwork_setting *setting = tickwork_find_setting(&board, name);
  return setting && setting->number != 0;
}

// Semihosting stops a board that has no debugger, so only `tickwork run` turns it on.
enum { WRITE_TEXT = 0x04, EXIT = 0x18, HAS_FAILED = 0x20023, HAS_ENDED = 0x20026 };
static void tell_emulator(uint32_t operation, uintptr_t argument) {
  register uint32_t r0 __asm__("r0") = operation;
  register uintptr_t r1 __asm__("r1") = argument;
  __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

static void report(const char *text) {
  if (is_emulated) tell_emulator(WRITE_TEXT, (uintptr_t)text);
  for (; !is_emulated && *text; text++) {
    write((const uint8_t *)text, 1);
    usart_drain(&console);
  }
}

// It stays here, so that the outputs keep their safe values.
static void halt(const char *fault) {
  usart_drain(&console);
  if (board.record) usart_drain(&recording);
  if (fault) report("fault: "), report(fault), report("\n");
  if (is_emulated) tell_emulator(EXIT, fault ? HAS_FAILED : HAS_ENDED);
  for (;;) __asm__ volatile("wfi");
}

void processor_fault(void) { halt("the processor has faulted outside the firmware"); }

int main(void) {
  board.now_us = now_us;
  board.sleep = sleep;
  board.write = write;
  board.lock = lock;
  board.unlock = unlock;
  board.console = console.input;
  board.slice_us = 250;
  board.stack_bytes =
      (size_t)((char *)__builtin_frame_address(0) - stack_bottom) - HOST_STACK_BYTES;
  if (memcmp(settings_sector.mark, TICKWORK_SETTINGS_MARK, sizeof settings_sector.mark) == 0) {
    board.settings = settings_sector.settings;
    board.setting_count = settings_sector.count;
  }
  is_emulated = is_set("run.emulated");
  start_clocks(is_emulated);
  usart_start(&console, FIRST_BAUD_RATE);
  if (TICKWORK_HAS_DEVICES) {
    usart_start(&imu, FIRST_BAUD_RATE);
    usart_start(&serial, FIRST_BAUD_RATE);
    board.devices = devices;
    board.device_count = sizeof devices / sizeof *devices;
  }
  if (is_set("run.record")) {
    usart_start(&recording, RECORDING_BAUD_RATE);
    board.record = record;
  }
  // Bytes that are sent before this are lost.
  if (is_emulated) report("started\n");
  halt(tickwork_run(&board) == TICKWORK_OK ? NULL : tickwork_message());
}
