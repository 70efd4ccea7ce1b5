// The program `firmware`: its options, its clock and console, and the wait for input.

#include <getopt.h>
#include <math.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <sys/eventfd.h>
#include <sys/prctl.h>
#include <termios.h>
#include <time.h>

#include "port.h"

#define USAGE                                                                          \
  "Usage: firmware [options]\n"                                                        \
  "  --board FILE      the devices, in place of those given to the build\n"            \
  "  --set NAME=VALUE  a setting for the firmware, repeatable\n"                       \
  "  --for DURATION    stop after this long, such as 250ms, 2s or 1h\n"                \
  "  --virtual         virtual time: as fast as possible, and the same on every run\n" \
  "  --record FILE     record the run, for `tickwork replay`\n"
#define LARGEST_FILE_BYTES (1 << 20)
#define REVIVAL_PERIOD_US 1000000

extern const char tickwork_board_name[], tickwork_board_text[];

static uint8_t console_bytes[4096];
static tickwork_input console = TICKWORK_INPUT(console_bytes);
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static tickwork_setting *settings;
static size_t setting_count;
static int wake_descriptor, record_descriptor, exit_status;
static uint64_t start_ns;
static struct termios cooked;

void *allocate(size_t size_bytes) {
  static void **last;
  void **block = calloc(1, 16 + size_bytes);
  if (!block) abort();
  *block = last;
  return (char *)(last = block) + 16;
}

char *text_of(const char *format, ...) {
  va_list values, again;
  va_start(values, format);
  va_copy(again, values);
  size_t size_bytes = (size_t)vsnprintf(NULL, 0, format, values) + 1;
  char *text = allocate(size_bytes);
  vsnprintf(text, size_bytes, format, again);
  va_end(again);
  va_end(values);
  return text;
}

char *read_file(const char *path, size_t *size_bytes) {
  FILE *file = fopen(path, "rb");
  if (!file) return NULL;
  char *text = allocate(LARGEST_FILE_BYTES + 2);
  *size_bytes = fread(text, 1, LARGEST_FILE_BYTES + 1, file);
  int error = ferror(file) ? errno : *size_bytes > LARGEST_FILE_BYTES ? EFBIG : 0;
  fclose(file);
  return (errno = error) ? NULL : text;
}

static __attribute__((noreturn)) void quit(int status, const char *message) {
  fprintf(stderr, "error: %s\n", message);
  exit(status);
}

void add_setting(const char *name, const char *text) {
  char *end;
  double number = strtod(text, &end);
  if (end == text || *end) number = !strcmp(text, "true") ? 1 : !strcmp(text, "false") ? 0 : NAN;
  if (!(settings = realloc(settings, ++setting_count * sizeof *settings))) abort();
  settings[setting_count - 1] = (tickwork_setting){name, text, number};
}

static uint64_t monotonic_ns(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

int64_t board_time_us(uint64_t time_ns) { return (int64_t)(time_ns - start_ns) / 1000; }
int64_t now_us(void) { return board_time_us(monotonic_ns()); }
static uint32_t lock(void) { return (uint32_t)pthread_mutex_lock(&mutex); }
static void unlock(uint32_t unused) { (void)unused, pthread_mutex_unlock(&mutex); }
static void wake(void) { eventfd_write(wake_descriptor, 1); }

static void stop(int signal_number) {
  int error = errno;
  (void)signal_number;
  tickwork_stop();
  errno = error;
}

static void read_console(void) {
  uint8_t bytes[sizeof console_bytes];
  ssize_t count = read(STDIN_FILENO, bytes, tickwork_input_room(&console));
  if (count > 0) tickwork_receive(&console, bytes, (size_t)count, now_us());
  if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) tickwork_end_input(&console);
}

static void wait_for_input(int64_t until_us) {
  struct pollfd files[MOST_DEVICES + 2];
  int64_t left_us = tickwork_is_woken() ? 0 : until_us - now_us();
  for (size_t index = 0; index < device_count; index++) {
    part *each = devices[index].context;
    if (each->is_gone) revive_serial(each);
    if (each->is_gone && left_us > REVIVAL_PERIOD_US) left_us = REVIVAL_PERIOD_US;
    bool has_room = !devices[index].input || tickwork_input_room(devices[index].input) > 0;
    bool is_read = each->collect && !each->is_gone && has_room;
    files[index] = (struct pollfd){is_read ? each->descriptor : -1, POLLIN, 0};
  }
  struct pollfd *own = files + device_count;
  own[0] = (struct pollfd){wake_descriptor, POLLIN, 0};
  own[1] = (struct pollfd){tickwork_input_room(&console) > 0 ? STDIN_FILENO : -1, POLLIN, 0};
  left_us = left_us < 0 ? 0 : left_us > INT32_MAX ? INT32_MAX : left_us;
  struct timespec limit = {left_us / 1000000, left_us % 1000000 * 1000};
  if (ppoll(files, device_count + 2, &limit, NULL) <= 0) return;
  if (own[1].revents) read_console();
  for (size_t index = 0; index < device_count; index++) {
    part *each = devices[index].context;
    if (files[index].revents) each->collect(each);
  }
  eventfd_read(wake_descriptor, &(eventfd_t){0});
}

// After a failure, the run ends and nothing more is written there.
static void write_all(int *descriptor, const char *what, const uint8_t *bytes, size_t count) {
  while (count > 0 && *descriptor >= 0) {
    ssize_t done = write(*descriptor, bytes, count);
    if (done >= 0) {
      bytes += done, count -= (size_t)done;
    } else if (errno == EAGAIN) {
      poll(&(struct pollfd){*descriptor, POLLOUT, 0}, 1, -1);
    } else {
      // A reader that has gone, or a signal while it is not reading, ends the run quietly.
      bool is_quiet = *descriptor == STDOUT_FILENO && (errno == EPIPE || errno == EINTR);
      if (!is_quiet) fprintf(stderr, "error: cannot write the %s: %m\n", what), exit_status = 1;
      *descriptor = -1;
      tickwork_stop();
    }
  }
}

static void write_console(const uint8_t *bytes, size_t count) {
  static int descriptor = STDOUT_FILENO;
  write_all(&descriptor, "output", bytes, count);
}

static void record(const uint8_t *bytes, size_t count) {
  write_all(&record_descriptor, "recording", bytes, count);
}

static double duration_us(const char *text) {
  static const struct {
    const char *name;
    double length_us;
  } units[] = {{"us", 1},  {"ms", 1e3},  {"min", 6e7},   {"s", 1e6},
               {"m", 6e7}, {"h", 3.6e9}, {"d", 8.64e10}, {NULL, 0}};
  double sum_us = 0;
  for (const char *rest = text; strcmp(text, "0") != 0 && (*rest || rest == text);) {
    char *end;
    double count = strtod(rest, &end);
    size_t unit = 0;
    while (units[unit].name && strncasecmp(end, units[unit].name, strlen(units[unit].name))) unit++;
    if (end == rest || end != rest + strspn(rest, "0123456789.") || !units[unit].name)
      quit(2, text_of("--for %s: write a duration with its unit, such as 250ms, 2s or 1h", text));
    sum_us += count * units[unit].length_us;
    rest = end + strlen(units[unit].name);
  }
  return sum_us;
}

// Sets the paths, and adds the settings.
static void read_options(int count, char **words, const char **board, const char **recording) {
  static const struct option options[] = {{"board", 1, NULL, 'b'},
                                          {"set", 1, NULL, 's'},
                                          {"for", 1, NULL, 'f'},
                                          {"virtual", 0, NULL, 'v'},
                                          {"record", 1, NULL, 'r'},
                                          {"help", 0, NULL, 'h'},
                                          {0}};
  optind = 0;
  for (int option; (option = getopt_long(count, words, "h", options, NULL)) != -1;) {
    const char *equals = option == 's' ? strchr(optarg, '=') : NULL;
    if (option == 's' && (!equals || equals == optarg)) quit(2, "--set takes NAME=VALUE");
    switch (option) {
      case 'b': *board = optarg; break;
      case 'r': *recording = optarg; break;
      case 'v': add_setting("run.virtual", "true"); break;
      case 'f': add_setting("run.forUs", text_of("%.0f", duration_us(optarg))); break;
      case 's': add_setting(text_of("%.*s", (int)(equals - optarg), optarg), equals + 1); break;
      default: fputs(USAGE, option == 'h' ? stdout : stderr); exit(option == 'h' ? 0 : 2);
    }
  }
  if (optind < count) quit(2, text_of("\"%s\" is not an option: see --help", words[optind]));
}

static void restore_terminal(void) { tcsetattr(STDIN_FILENO, TCSANOW, &cooked); }

// A shell edits its own line, so it gets each key at once. Ctrl-C is still a signal.
static void take_terminal(void) {
  if (!TICKWORK_READS_CONSOLE || !isatty(STDOUT_FILENO) || tcgetattr(STDIN_FILENO, &cooked)) return;
  struct termios raw = cooked;
  raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
  raw.c_iflag &= ~(tcflag_t)ICRNL;
  tcsetattr(STDIN_FILENO, TCSANOW, &raw);
  atexit(restore_terminal);
  add_setting("console.interactive", "true");
}

static void require_virtual_parts(const tickwork_board *board) {
  const tickwork_setting *is_virtual = tickwork_find_setting(board, "run.virtual");
  for (size_t index = 0; is_virtual && is_virtual->number != 0 && index < device_count; index++) {
    if (devices[index].kind != TICKWORK_STORAGE)
      quit(2, text_of("\"%s\" is real, so it cannot run in virtual time", devices[index].name));
  }
}

int main(int count, char **words) {
  const char *board_path = NULL, *record_path = NULL;
  read_options(count, words, &board_path, &record_path);
  start_ns = monotonic_ns();
  if ((wake_descriptor = eventfd(0, EFD_NONBLOCK)) < 0) quit(1, strerror(errno));
  size_t size_bytes;
  const char *text = board_path ? read_file(board_path, &size_bytes) : tickwork_board_text;
  if (!text) quit(1, text_of("cannot read %s: %s", board_path, strerror(errno)));
  if (board_path && strlen(text) != size_bytes) quit(1, text_of("%s is not UTF-8", board_path));
  if (board_path || *text) open_board(board_path ? board_path : tickwork_board_name, text);
  take_terminal();
  // Again, since the later setting counts.
  read_options(count, words, &board_path, &record_path);

  static tickwork_board board;
  board = (tickwork_board){now_us,
                           wait_for_input,
                           write_console,
                           .stack_bytes = 1 << 20,
                           .console = &console,
                           .lock = lock,
                           .unlock = unlock,
                           .wake = wake,
                           .devices = devices,
                           .device_count = device_count,
                           .settings = settings,
                           .setting_count = setting_count,
                           .record = record_path ? record : NULL};
  require_virtual_parts(&board);
  if (record_path && (record_descriptor = creat(record_path, 0666)) < 0)
    quit(1, text_of("cannot write %s: %s", record_path, strerror(errno)));
  const int signals[] = {SIGINT, SIGTERM, SIGHUP};
  for (size_t index = 0; index < 3; index++)
    sigaction(signals[index], &(struct sigaction){.sa_handler = stop}, NULL);
  signal(SIGPIPE, SIG_IGN);
  prctl(PR_SET_TIMERSLACK, 1);

  tickwork_status status = tickwork_run(&board);
  for (size_t index = 0; index < device_count; index++) {
    const tickwork_device *device = &devices[index];
    if (device->kind == TICKWORK_PWM) close_pwm(device->context);
    if (device->state.lost_edges == 0) continue;
    fprintf(stderr, "warning: %u edges of \"%s\" were dropped\n", device->state.lost_edges,
            device->name);
  }
  if (status != TICKWORK_OK) quit(1, tickwork_message());
  return exit_status;
}
