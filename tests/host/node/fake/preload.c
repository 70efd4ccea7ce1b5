// Preloaded into a process, this stands in for /dev/i2c-*, /dev/spidev* and /dev/gpiochip*. It
// unpacks each call by the kernel's own headers, and puts it to kernel.ts as a line of JSON. The
// answer is a line of fields parted by tabs, the first being the result or a negated errno.
// It serves what tests/linux cannot stage: errors, unplugging, other boards and simulated chips.

#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/gpio.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <unistd.h>

#define REAL(name) ((__typeof__(&name))dlsym(RTLD_NEXT, #name))
#define MOST_FILES 4096
#define MOST_BYTES 8192
#define TEXT_BYTES (2 * MOST_BYTES + 512)

// A faked file is a socket, so the fake kernel sees it close and can make it readable.
static struct { ino_t inode; int id; } files[MOST_FILES];
// On the heap, since thread-local arrays would not fit the small stacks of some of Node's threads.
static __thread char *answer, *hexText, *rest;

static int isFaked(const char *path) {
  return path && (!strncmp(path, "/dev/i2c-", 9) || !strncmp(path, "/dev/spidev", 11) ||
                  !strncmp(path, "/dev/gpiochip", 13));
}

static ino_t inodeOf(int fd) {
  struct stat status;
  return fstat(fd, &status) == 0 ? status.st_ino : 0;
}

static int idOf(int fd) {
  if (fd < 0 || fd >= MOST_FILES || files[fd].id == 0) return 0;
  return files[fd].inode == inodeOf(fd) ? files[fd].id : 0;
}

static char *field(void) { return rest ? strsep(&rest, "\t\n") : ""; }

static const char *hex(const void *bytes, size_t count) {
  if (!hexText) hexText = malloc(TEXT_BYTES);
  hexText[0] = 0;
  for (size_t at = 0; at < count; at++) sprintf(hexText + 2 * at, "%02x", ((__u8 *)bytes)[at]);
  return hexText;
}

static void takeBytes(void *bytes) {
  const char *text = field();
  for (size_t at = 0; text[2 * at]; at++) sscanf(text + 2 * at, "%2hhx", (__u8 *)bytes + at);
}

static int ask(int opens, const char *format, va_list values) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  strncpy(address.sun_path, getenv("FAKE_KERNEL"), sizeof address.sun_path - 1);
  int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (connect(fd, (struct sockaddr *)&address, sizeof address) != 0) abort();
  if (!answer) answer = malloc(TEXT_BYTES);
  int length = vsnprintf(answer, TEXT_BYTES, format, values);
  for (char *at = answer; *at; at++) if (*at == '\'') *at = '"';
  answer[length++] = '\n';
  if (send(fd, answer, length, MSG_NOSIGNAL) != length) abort();
  for (length = 0; length == 0 || answer[length - 1] != '\n';) {
    // A byte at a time where the socket is kept, since edges may follow the answer.
    int count = recv(fd, answer + length, opens ? 1 : TEXT_BYTES - 1 - length, 0);
    if (count > 0) length += count;
    else if (count == 0 || errno != EINTR) abort();
  }
  answer[length] = 0;
  rest = answer;
  int result = atoi(field());
  if (opens && result > 0) {
    files[fd].id = result;
    files[fd].inode = inodeOf(fd);
    return fd;
  }
  close(fd);
  if (result < 0) errno = -result;
  return result < 0 ? -1 : result;
}

// Formats have ' for ". With `opens`, the result is a new faked file.
static int call(int opens, const char *format, ...) {
  va_list values;
  va_start(values, format);
  int result = ask(opens, format, values);
  va_end(values);
  return result;
}

#define CALL(name, format, ...) call(0, "{'call':'" name "','file':%d" format "}", id, ##__VA_ARGS__)
#define PATH_CALL(opens, name) call(opens, "{'call':'" name "','path':'%s'}", path)

int open64(const char *path, int flags, ...) {
  if (isFaked(path)) return PATH_CALL(1, "open");
  va_list values;
  va_start(values, flags);
  int mode = va_arg(values, int);
  va_end(values);
  return REAL(open64)(path, flags, mode);
}

int access(const char *path, int mode) {
  return isFaked(path) ? PATH_CALL(0, "access") : REAL(access)(path, mode);
}

char *realpath(const char *given, char *resolved) {
  char target[PATH_MAX] = "";
  const char *path = readlink(given, target, PATH_MAX - 1) > 0 && isFaked(target) ? target : given;
  char *found = !isFaked(path)                   ? canonicalize_file_name(given)
                : PATH_CALL(0, "realpath") == 0 ? strdup(field())
                                                : NULL;
  if (!found || !resolved) return found;
  strcpy(resolved, found);
  free(found);
  return resolved;
}

// libuv makes its stat calls through here.
long syscall(long number, ...) {
  static long (*real)(long, ...);
  long value[6];
  va_list values;
  va_start(values, number);
  for (int at = 0; at < 6; at++) value[at] = va_arg(values, long);
  va_end(values);
  const char *path = (const char *)value[1];
  if (!real) real = REAL(syscall);
  if (number != SYS_statx || !isFaked(path))
    return real(number, value[0], value[1], value[2], value[3], value[4], value[5]);
  if (PATH_CALL(0, "stat") < 0) return -1;
  struct statx *status = memset((void *)value[4], 0, sizeof *status);
  status->stx_ino = atoi(field());
  status->stx_mode = S_IFCHR | atoi(field());
  status->stx_gid = atoi(field());
  return 0;
}

int scandir64(const char *path, struct dirent64 ***list, int (*filter)(const struct dirent64 *),
              int (*compare)(const struct dirent64 **, const struct dirent64 **)) {
  if (strcmp(path, "/dev")) return REAL(scandir64)(path, list, filter, compare);
  int count = PATH_CALL(0, "list");
  *list = calloc(count + 1, sizeof **list);
  for (int at = 0; at < count; at++)
    strcpy(((*list)[at] = calloc(1, sizeof ***list))->d_name, field());
  return count;
}

// An edge comes over a line's socket as two 64-bit numbers: its time, and the new level.
ssize_t read(int fd, void *bytes, size_t count) {
  if (!idOf(fd)) return REAL(read)(fd, bytes, count);
  struct gpio_v2_line_event *events = bytes;
  size_t taken = 0;
  for (__u64 edge[2]; taken < count / sizeof *events; taken++) {
    ssize_t got = recv(fd, edge, sizeof edge, taken ? MSG_DONTWAIT : 0);
    if (got == 0) errno = ENODEV;
    if (got != sizeof edge) break;
    events[taken] = (struct gpio_v2_line_event){
        .timestamp_ns = edge[0],
        .id = edge[1] ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE};
  }
  return taken ? (ssize_t)(taken * sizeof *events) : -1;
}

static int fail(int error) {
  errno = error;
  return -1;
}

// A write, a read, or one and then the other. The result is the number of messages.
static int exchange(int id, struct i2c_rdwr_ioctl_data *request) {
  struct i2c_msg *first = request->msgs, *last = first + request->nmsgs - 1;
  int writes = first->flags != I2C_M_RD, reads = last->flags == I2C_M_RD;
  if ((int)request->nmsgs != writes + reads || first->addr != last->addr) return fail(EINVAL);
  if (CALL("I2C_RDWR", ",'address':%d,'write':'%s','length':%d", first->addr,
           hex(first->buf, writes ? first->len : 0), reads ? last->len : 0) < 0)
    return -1;
  if (reads) takeBytes(last->buf);
  return request->nmsgs;
}

static int spiMessage(int id, struct spi_ioc_transfer *transfer) {
  int result = CALL("SPI_IOC_MESSAGE", ",'write':'%s','speedHz':%u,'csChange':%d",
                    hex((void *)(size_t)transfer->tx_buf, transfer->len), transfer->speed_hz,
                    transfer->cs_change);
  takeBytes((void *)(size_t)transfer->rx_buf);
  return result;
}

static int isZero(const void *bytes, size_t count) {
  while (count--) if (((const char *)bytes)[count]) return 0;
  return 1;
}

// Appends the flags' names, each after a space. Returns the output level, or fails as Linux would.
static int readConfig(struct gpio_v2_line_config *config, char *flags) {
  if (!isZero(config->padding, sizeof config->padding)) return fail(EINVAL);
  __u64 unnamed = config->flags;
#define NAME(flag) \
  if (unnamed & GPIO_V2_LINE_FLAG_##flag) strcat(flags, " " #flag), unnamed ^= GPIO_V2_LINE_FLAG_##flag;
  NAME(INPUT) NAME(OUTPUT) NAME(OPEN_DRAIN) NAME(EDGE_RISING) NAME(EDGE_FALLING)
  NAME(BIAS_PULL_UP) NAME(BIAS_PULL_DOWN) NAME(BIAS_DISABLED)
  if (unnamed || (strstr(flags, "EDGE") && !strstr(flags, "INPUT")) ||
      (strstr(flags, "OPEN_DRAIN") && !strstr(flags, "OUTPUT")))
    return fail(EINVAL);
  struct gpio_v2_line_config_attribute *first = config->attrs;
  return config->num_attrs == 1 && first->attr.id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES &&
         (first->attr.values & first->mask & 1);
}

static int setConfig(int id, struct gpio_v2_line_config *config) {
  char flags[256] = "";
  int level = readConfig(config, flags);
  if (level < 0) return -1;
  return CALL("GPIO_V2_LINE_SET_CONFIG", ",'flags':'%s','level':%d", flags + 1, level);
}

static int getLine(int id, struct gpio_v2_line_request *request) {
  if (request->num_lines != 1 || !isZero(request->padding, sizeof request->padding))
    return fail(EINVAL);
  char flags[256] = "";
  int level = readConfig(&request->config, flags);
  if (level < 0) return -1;
  request->fd = call(1, "{'call':'GPIO_V2_GET_LINE','file':%d,'offset':%u,'consumer':'%s',"
                     "'flags':'%s','level':%d,'eventCapacity':%u}", id, request->offsets[0],
                     request->consumer, flags + 1, level, request->event_buffer_size);
  return request->fd < 0 ? -1 : 0;
}

static int gpio(int id, unsigned request, void *argument) {
  struct gpiochip_info *chip = argument;
  struct gpio_v2_line_info *line = argument;
  struct gpio_v2_line_values *values = argument;
  int result;
  switch (request) {
  case GPIO_GET_CHIPINFO_IOCTL:
    if ((result = CALL("GPIO_GET_CHIPINFO", "")) < 0) return -1;
    chip->lines = result;
    strcpy(chip->label, field());
    return 0;
  case GPIO_V2_GET_LINEINFO_IOCTL:
    result = CALL("GPIO_V2_GET_LINEINFO", ",'offset':%u", line->offset);
    strcpy(line->name, field());
    strcpy(line->consumer, field());
    return result;
  case GPIO_V2_GET_LINE_IOCTL:
    return getLine(id, argument);
  case GPIO_V2_LINE_SET_CONFIG_IOCTL:
    return setConfig(id, argument);
  case GPIO_V2_LINE_GET_VALUES_IOCTL:
    if (values->mask != 1) return fail(EINVAL);
    if ((result = CALL("GPIO_V2_LINE_GET_VALUES", "")) < 0) return -1;
    values->bits = result;
    return 0;
  case GPIO_V2_LINE_SET_VALUES_IOCTL:
    if (values->mask != 1) return fail(EINVAL);
    return CALL("GPIO_V2_LINE_SET_VALUES", ",'level':%d", (int)(values->bits & 1));
  }
  return fail(ENOTTY);
}

int ioctl(int fd, unsigned long request, ...) {
  va_list values;
  va_start(values, request);
  void *argument = va_arg(values, void *);
  va_end(values);
  int id = idOf(fd), result;
  if (!id || request == FIONBIO) return REAL(ioctl)(fd, request, argument);
  switch ((unsigned)request) {
  case I2C_SLAVE:
    return 0;
  case I2C_FUNCS:
    if (CALL("I2C_FUNCS", "") < 0) return -1;
    *(unsigned long *)argument = I2C_FUNC_I2C;
    return 0;
  case I2C_RDWR:
    return exchange(id, argument);
  case SPI_IOC_RD_MODE:
    if ((result = CALL("SPI_IOC_RD_MODE", "")) < 0) return -1;
    *(__u8 *)argument = result;
    return 0;
  case SPI_IOC_WR_MODE:
    return CALL("SPI_IOC_WR_MODE", ",'mode':%d", *(__u8 *)argument);
  case SPI_IOC_WR_BITS_PER_WORD:
    return CALL("SPI_IOC_WR_BITS_PER_WORD", ",'bits':%d", *(__u8 *)argument);
  case SPI_IOC_MESSAGE(1):
    return spiMessage(id, argument);
  }
  return gpio(id, request, argument);
}
