// Opens all that a board file names. The manual's page on boards gives the format.

#include <libgen.h>

#include "port.h"

#define INPUT_BYTES 65536

tickwork_device devices[MOST_DEVICES];
size_t device_count;
static const char *folder;

static void check_keys(const json *object, const char *keys) {
  for (const json *each = object->first; each; each = each->next) {
    if (!strstr(text_of(", %s,", keys), text_of(" %s,", each->key)) || strchr(each->key, ' '))
      refuse(each, "is not a key that this program takes here: use %s", keys);
  }
}

static const json *members_of(const json *object) {
  if (object && object->text) refuse(object, "must be an object");
  return object ? object->first : NULL;
}

static const char *text_at(const json *value) {
  if (value && !value->text) refuse(value, "must not be an object");
  return value ? value->text : NULL;
}

// A lone value stands for an object with it under `key`.
static const json *required(const json *entry, const char *key) {
  const json *value = entry->text ? entry : member(entry, key);
  if (!value) refuse(entry, "needs a %s", key);
  return value;
}

static const char *in_folder(const char *path) {
  return *path == '/' ? path : text_of("%s/%s", folder, path);
}

static part *new_part(const json *place) {
  part *made = allocate(sizeof *made);
  made->path = text_at(place);
  if (strcasecmp(made->path, "sim") == 0 || strncasecmp(made->path, "sim:", 4) == 0)
    refuse(place, "is simulated, and only `tickwork run` has the simulator");
  return made;
}

static void require_open(const json *place, const char *problem) {
  if (problem) refuse(place, "(%s) cannot be opened: %s", place->text, problem);
}

static part *add_part(tickwork_kind kind, const char *name, const json *place) {
  for (size_t index = 0; index < device_count; index++) {
    if (devices[index].kind == kind && strcmp(devices[index].name, name) == 0)
      refuse(place, "clashes with another \"%s\"", name);
  }
  if (device_count == MOST_DEVICES) refuse(place, "is beyond %d devices", MOST_DEVICES);
  part *made = new_part(place);
  tickwork_device *device = made->device = &devices[device_count++];
  *device = (tickwork_device){.kind = kind, .name = name, .context = made};
  if (kind == TICKWORK_PIN || kind == TICKWORK_PWM) return made;
  device->buffer = allocate(device->buffer_bytes = TICKWORK_MEMORY_BYTES);
  start_worker(made);
  return made;
}

static void add_i2c(const char *name, const json *place, const json *entry) {
  (void)entry;
  require_open(place, open_i2c(add_part(TICKWORK_I2C, name, place)));
}

static void add_spi(const char *name, const json *place, const json *entry) {
  part *made = add_part(TICKWORK_SPI, name, place);
  const json *select = member(entry, "chipSelect");
  if (select) {
    made->select = new_part(select);
    made->select->device = allocate(sizeof(tickwork_device));
    *made->select->device = (tickwork_device){.name = name, .context = made->select};
    require_open(select, open_pin(made->select, NULL));
  }
  require_open(place, open_spi(made));
}

static void add_uart(const char *name, const json *place, const json *entry) {
  (void)entry;
  part *made = add_part(TICKWORK_UART, name, place);
  made->device->input = allocate(sizeof(tickwork_input));
  *made->device->input = (tickwork_input){.bytes = allocate(INPUT_BYTES), .capacity = INPUT_BYTES};
  require_open(place, open_serial(made));
}

static void add_pin(const char *name, const json *place, const json *entry) {
  require_open(place,
               open_pin(add_part(TICKWORK_PIN, name, place), text_at(member(entry, "pull"))));
}

static void add_pwm(const char *name, const json *place, const json *entry) {
  const char *channel = text_at(member(entry, "channel"));
  const char *timeout_ms = text_at(member(entry, "exportTimeoutMs"));
  require_open(place, open_pwm(add_part(TICKWORK_PWM, name, place), channel ? channel : "0",
                               timeout_ms ? atoi(timeout_ms) : 2000));
}

static void add_storage(const char *name, const json *place, const json *entry) {
  (void)entry;
  part *made = add_part(TICKWORK_STORAGE, name, place);
  made->path = in_folder(made->path);
  require_open(place, open_folder(made));
}

// Firmware gets a binary file as a text with one character for each byte.
static const char *file_setting(const json *place) {
  size_t size_bytes;
  const uint8_t *bytes = (const uint8_t *)read_file(in_folder(text_at(place)), &size_bytes);
  if (!bytes) require_open(place, strerror(errno));
  char *text = allocate(2 * size_bytes + 1), *to = text;
  for (; size_bytes-- > 0; bytes++) {
    bool is_plain = *bytes > 0 && *bytes < 0x80;
    if (!is_plain) *to++ = (char)(0xc0 | *bytes >> 6);
    *to++ = (char)(is_plain ? *bytes : 0x80 | (*bytes & 0x3f));
  }
  return text;
}

static void add_imu_line(const char *name, const json *place, const char *driver, bool is_uart) {
  part *made = add_part(TICKWORK_PIN, text_of("%s.%s", name, place->key), place);
  // The kernel tells edges apart by the level a little later. On a UART the pulse is over by then.
  made->hears_only_falls = is_uart;
  bool is_input = strcmp(place->key, "interrupt") == 0;
  // A BNO08x's interrupt is active low, and a raw chip's is active high.
  const char *pull = strncmp(driver, "bno08x", 6) == 0 ? "up" : "down";
  require_open(place, open_pin(made, is_input ? pull : NULL));
  if (!is_input && made->device->pin->write(made->device, true) != TICKWORK_OK)
    require_open(place, strerror(errno));
}

static void add_imu(const char *name, const json *entry) {
  check_keys(entry,
             "driver, bus, address, interrupt, reset, wake, chipSelect, acceptId, "
             "largestReadBytes, mounting, configuration, calibration");
  const char *driver = text_at(member(entry, "driver"));
  if (!driver) driver = "bno08x";
  bool is_rvc = strcmp(driver, "bno08x-rvc") == 0, is_uart = false;
  add_setting(text_of(is_rvc ? "%s.rvc" : "%s.driver", name), is_rvc ? "true" : driver);
  if (strcmp(driver, "mock") != 0) {
    const json *bus = required(entry, "bus");
    char *real = realpath(text_at(bus), NULL);
    const char *path = real ? real : bus->text;
    (strstr(path, "/i2c-")     ? add_i2c
     : strstr(path, "/spidev") ? add_spi
                               : add_uart)(name, bus, entry);
    is_uart = devices[device_count - 1].kind == TICKWORK_UART;
    free(real);
  }
  // WAKE is a mode pin too, so it goes high before NRST can let the device start.
  const char *const lines[] = {"interrupt", "wake", "reset"};
  for (size_t index = 0; index < 3; index++)
    if (member(entry, lines[index]))
      add_imu_line(name, member(entry, lines[index]), driver, is_uart);
  for (const json *each = entry->first; each; each = each->next) {
    const char *key = strcmp(each->key, "largestReadBytes") == 0 ? "readBytes" : each->key;
    bool is_file = strstr("configuration calibration", key);
    if (is_file || strstr("address acceptId readBytes mounting", key))
      add_setting(text_of("%s.%s", name, key), is_file ? file_setting(each) : text_at(each));
  }
}

void open_board(const char *path, const char *text) {
  static const struct {
    const char *name, *keys;
    void (*add)(const char *name, const json *place, const json *entry);
  } sections[] = {
      {"i2c", "device", add_i2c},
      {"spi", "device, chipSelect", add_spi},
      {"uart", "device", add_uart},
      {"pins", "device, pull", add_pin},
      {"pwm", "device, channel, exportTimeoutMs", add_pwm},
      {"storage", "device", add_storage},
  };
  const json *root = parse_json(path, text), *version = member(root, "version");
  if (!version) refuse(root, "version is missing");
  if (version->is_string || atof(text_at(version)) != 1)
    refuse(version, "must be the number 1: a later one needs a later Tickwork");
  check_keys(root, "version, i2c, spi, uart, pins, pwm, storage, imus, settings");
  folder = dirname(text_of("%s", path));
  for (size_t index = 0; index < sizeof sections / sizeof *sections; index++) {
    const json *entry = members_of(member(root, sections[index].name));
    for (; entry; entry = entry->next) {
      new_part(required(entry, "device"));
      check_keys(entry, sections[index].keys);
      sections[index].add(entry->key, required(entry, "device"), entry);
    }
  }
  for (const json *entry = members_of(member(root, "imus")); entry; entry = entry->next)
    add_imu(entry->key, entry);
  for (const json *entry = members_of(member(root, "settings")); entry; entry = entry->next)
    add_setting(entry->key, text_at(entry));
}
