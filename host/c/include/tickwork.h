// Runs Tickwork firmware on a board. Fill in a `tickwork_board`, and call `tickwork_run`.
// The manual's porting guide has a worked example. Times are microseconds.

#ifndef TICKWORK_H
#define TICKWORK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "tickwork_constants.h"

#ifdef __cplusplus
extern "C" {
#endif

#define TICKWORK_NEVER INT64_MAX

typedef struct tickwork_device tickwork_device;

// Drivers. A function that returns a status can return TICKWORK_PENDING instead, and report later
// with `tickwork_complete`. Calls to one device never overlap. Bytes to write stay in place until
// then, but names and settings do not. A function that is left NULL gives TICKWORK_UNSUPPORTED.

typedef struct {
  // Writes, and then reads after a repeated start. Either count may be 0. The address has 7 bits.
  tickwork_status (*transfer)(tickwork_device *, uint8_t address, const uint8_t *write,
                              size_t write_count, uint8_t *read, size_t read_count);
} tickwork_i2c;

typedef struct {
  tickwork_status (*configure)(tickwork_device *, int mode, uint32_t frequency_hz);
  // With no `write` it sends zeros, and with no `read` it keeps nothing.
  tickwork_status (*transfer)(tickwork_device *, const uint8_t *write, uint8_t *read, size_t count,
                              bool keep_selected);
} tickwork_spi;

typedef struct {
  uint32_t baud_rate, data_bits, stop_bits;
  tickwork_parity parity;
  tickwork_flow_control flow_control;
} tickwork_uart_settings;

typedef struct {
  // Honours every setting, or changes nothing.
  tickwork_status (*configure)(tickwork_device *, const tickwork_uart_settings *);
  // Is complete when the bytes have left.
  tickwork_status (*write)(tickwork_device *, const uint8_t *bytes, size_t count);
  tickwork_status (*send_break)(tickwork_device *, uint32_t duration_us);
} tickwork_uart;

typedef struct {
  tickwork_status (*configure)(tickwork_device *, tickwork_pin_mode, tickwork_pull, bool high);
  tickwork_status (*read)(tickwork_device *, bool *high);
  tickwork_status (*write)(tickwork_device *, bool high);
  // Has both edges reported with `tickwork_edge` from now on. It must finish at once.
  tickwork_status (*watch)(tickwork_device *);
} tickwork_pin;

typedef struct {
  // One bit for each pixel.
  tickwork_status (*show)(tickwork_device *, const uint8_t *pixels, uint32_t width, uint32_t height,
                          uint32_t stride_bytes);
} tickwork_display;

typedef struct {
  uint32_t channel_count, resolution_bits;
  double reference_volts;
} tickwork_converter;

typedef struct {
  tickwork_converter (*describe)(tickwork_device *);  // Required.
  tickwork_status (*configure)(tickwork_device *, uint32_t resolution_bits, double reference_volts);
  tickwork_status (*convert)(tickwork_device *, uint32_t channel, int32_t *count);
} tickwork_adc;

typedef struct {
  tickwork_converter (*describe)(tickwork_device *);  // Required.
  tickwork_status (*write)(tickwork_device *, uint32_t channel, int32_t count);
} tickwork_dac;

typedef struct {
  double frequency_hz, duty;
  bool is_inverted, is_enabled;
} tickwork_pwm_settings;

typedef struct {
  tickwork_status (*apply)(tickwork_device *, const tickwork_pwm_settings *);
} tickwork_pwm;

typedef struct {
  uint32_t width_bits;
  double frequency_hz;  // 0 if it counts events.
  tickwork_status (*read)(tickwork_device *, uint64_t *count);
} tickwork_counter;

typedef struct {
  uint32_t id;
  uint8_t length, data[8];
  bool is_extended, is_remote;
} tickwork_can_frame;

typedef struct {
  tickwork_status (*configure)(tickwork_device *, uint32_t bit_rate, bool is_listen_only);
  tickwork_status (*send)(tickwork_device *, const tickwork_can_frame *);
  // Gives TICKWORK_BUS_OFF if the controller has left the bus.
  tickwork_status (*check)(tickwork_device *);
} tickwork_can;

// A flat folder. Names are UTF-8, and have passed `tickwork_is_file_name`.
typedef struct {
  // Gives the name that sorts next after `after`, which may be empty, or "" if there is none.
  tickwork_status (*next)(tickwork_device *, const char *after, char *name);
  // Gives -1 if there is no such file.
  tickwork_status (*size)(tickwork_device *, const char *name, int64_t *size_bytes);
  // Returns TICKWORK_EMPTY if the file ends first.
  tickwork_status (*read)(tickwork_device *, const char *name, int64_t offset, uint8_t *, size_t);
  // Makes the file if `offset` is 0, and refuses to leave a hole.
  tickwork_status (*write)(tickwork_device *, const char *name, int64_t offset, const uint8_t *,
                           size_t);
  tickwork_status (*truncate)(tickwork_device *, const char *name, int64_t size_bytes);
  tickwork_status (*rename)(tickwork_device *, const char *name, const char *to);
  tickwork_status (*remove)(tickwork_device *, const char *name);
} tickwork_storage;

typedef struct {
  double latitude, longitude, elevation_m;
  const char *name;
} tickwork_waypoint;

typedef struct {
  const tickwork_waypoint *waypoints;
  uint32_t waypoint_count;
  double (*declination_degrees)(tickwork_device *, double latitude, double longitude,
                                double altitude_m, double utc_ms);
} tickwork_atlas;

typedef enum {
  TICKWORK_UART_OVERRUN,
  TICKWORK_UART_FRAMING,
  TICKWORK_UART_PARITY,
  TICKWORK_UART_BREAK,
} tickwork_uart_error;

// Bytes that arrived together, and how many errors of each kind came before them.
typedef struct {
  int64_t time_us;
  uint32_t count, errors[4];
} tickwork_burst;

// What has arrived and the firmware has not read: bytes, or CAN frames of 24 bytes each.
typedef struct {
  uint8_t *bytes;
  uint32_t capacity;
  struct {  // The host's own.
    tickwork_burst bursts[4];
    uint32_t oldest, count, errors[4], source, news;
    uint8_t burst_count;
    bool is_burst_open, has_news, has_new_errors, has_ended;
  } state;
} tickwork_input;

#define TICKWORK_INPUT(array) \
  { .bytes = (array), .capacity = sizeof(array) }

struct tickwork_device {
  tickwork_kind kind;
  const char *name;
  union {
    const tickwork_i2c *i2c;
    const tickwork_spi *spi;
    const tickwork_uart *uart;
    const tickwork_pin *pin;
    const tickwork_display *display;
    const tickwork_adc *adc;
    const tickwork_dac *dac;
    const tickwork_pwm *pwm;
    const tickwork_counter *counter;
    const tickwork_can *can;
    const tickwork_storage *storage;
    const tickwork_atlas *atlas;
  };
  void *context;          // The driver's own.
  tickwork_input *input;  // For a UART or a CAN bus.
  // A read that finishes later lands here first, so that a recording can say when it arrived.
  uint8_t *buffer;
  size_t buffer_bytes;
  // Stops a transfer that has timed out. Without it, the device is busy until that completes.
  void (*cancel)(tickwork_device *);
  struct {  // The host's own. A port may read the first two.
    uint32_t lost_edges;
    bool has_safe_value, is_input, is_complete;
    tickwork_status status;
    struct tickwork_request *request;
    uint32_t source;
    uint64_t answer;
    tickwork_pwm_settings pwm;
  } state;
};

// `number` is NAN for a text that is not one. Of two with the same name, the later counts.
typedef struct {
  const char *name, *text;
  double number;
} tickwork_setting;

typedef struct {
  // Required: a monotonic clock.
  int64_t (*now_us)(void);
  // Required. Returns at `until_us`, or as soon as `tickwork_is_woken`, and may return early.
  // While tasks are busy it is called after each slice with a time that has passed.
  void (*sleep)(int64_t until_us);
  // Required: the console's output.
  void (*write)(const uint8_t *bytes, size_t count);
  // Required: how deep the firmware's calls may go. Leave 2 KB of C stack beyond that.
  size_t stack_bytes;
  // The console's input.
  tickwork_input *console;
  // Hold off the handlers or threads that call the host. `unlock` gets what `lock` returned.
  uint32_t (*lock)(void);
  void (*unlock)(uint32_t);
  // Ends a `sleep`, where an interrupt does not do so by itself.
  void (*wake)(void);
  // How long a task that computes can keep an interrupt from its own task. 0 means 500.
  uint32_t slice_us;
  tickwork_device *devices;
  size_t device_count;
  const tickwork_setting *settings;
  size_t setting_count;
  // Takes a recording of the run, piece by piece. It must not drop any.
  void (*record)(const uint8_t *bytes, size_t count);
  // Or else keeps as much of the recording's start as fits.
  uint8_t *recording;
  size_t recording_bytes;
} tickwork_board;

// Runs the firmware from its start to its end, and gives its outputs their safe values.
// Returns TICKWORK_OK, or the status of the fault. It can be called again.
tickwork_status tickwork_run(const tickwork_board *);
// The report of the last run's fault, or "".
const char *tickwork_message(void);
// How much of the board's `recording` is filled.
size_t tickwork_recorded_bytes(void);
// Whether the firmware is running, and feeding a watchdog of its own.
bool tickwork_is_watchdog_fed(void);
// A setting of this board, or else one given to the build. NULL if there is neither.
const tickwork_setting *tickwork_find_setting(const tickwork_board *, const char *name);
bool tickwork_is_file_name(const char *name);

// The rest may be called from interrupt handlers and other threads. Times are the board's.

void tickwork_complete(tickwork_device *, tickwork_status);
void tickwork_edge(tickwork_device *, bool high, int64_t time_us);
// Bytes that do not fit are counted as an overrun.
void tickwork_receive(tickwork_input *, const uint8_t *bytes, size_t count, int64_t time_us);
void tickwork_receive_error(tickwork_input *, tickwork_uart_error);
void tickwork_receive_frame(tickwork_input *, const tickwork_can_frame *, int64_t time_us);
// For the console: no more will come.
void tickwork_end_input(tickwork_input *);
// How many bytes fit. It is 0 until the firmware has opened the port, and after its end.
size_t tickwork_input_room(tickwork_input *);
// Ends the run after this slice, and switches off each PWM output that has no safe duty.
void tickwork_stop(void);
// For `sleep`, to check with interrupts held off just before it stops the processor.
bool tickwork_is_woken(void);

#ifdef __cplusplus
}
#endif

#endif
