// GPIO lines, through the character device. The kernel stamps their edges.

#include <glob.h>
#include <linux/gpio.h>

#include "port.h"

#define FLAG(name) ((uint64_t)GPIO_V2_LINE_FLAG_##name)

static const uint64_t pulls[] = {[TICKWORK_PULL_NONE] = FLAG(BIAS_DISABLED),
                                 [TICKWORK_PULL_UP] = FLAG(BIAS_PULL_UP),
                                 [TICKWORK_PULL_DOWN] = FLAG(BIAS_PULL_DOWN)};

static tickwork_status apply(part *line, uint64_t flags, bool high) {
  // Linux reports the edges of inputs only.
  uint64_t edges = FLAG(EDGE_FALLING) | (line->hears_only_falls ? 0 : FLAG(EDGE_RISING));
  struct gpio_v2_line_config config = {.flags = flags | (line->collect ? edges : 0)};
  if (flags & FLAG(OUTPUT)) {
    config.num_attrs = 1;
    config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
    config.attrs[0].attr.values = high;
    config.attrs[0].mask = 1;
  }
  if (ioctl(line->descriptor, GPIO_V2_LINE_SET_CONFIG_IOCTL, &config) < 0) return failure(line);
  line->line_flags = flags;
  return TICKWORK_OK;
}

static tickwork_status configure(tickwork_device *device, tickwork_pin_mode mode,
                                 tickwork_pull pull, bool high) {
  static const uint64_t modes[] = {[TICKWORK_PIN_INPUT] = FLAG(INPUT),
                                   [TICKWORK_PIN_OUTPUT] = FLAG(OUTPUT),
                                   [TICKWORK_PIN_OPEN_DRAIN] = FLAG(OUTPUT) | FLAG(OPEN_DRAIN)};
  part *line = device->context;
  tickwork_status status = apply(line, modes[mode] | pulls[pull], high);
  if (status == TICKWORK_OK) line->is_line_chosen = true;
  return status;
}

static tickwork_status read_level(tickwork_device *device, bool *high) {
  part *line = device->context;
  struct gpio_v2_line_values values = {.mask = 1};
  if (ioctl(line->descriptor, GPIO_V2_LINE_GET_VALUES_IOCTL, &values) < 0) return failure(line);
  *high = values.bits & 1;
  return TICKWORK_OK;
}

// A line starts as an input, which its first write turns into an output.
static tickwork_status write_level(tickwork_device *device, bool high) {
  part *line = device->context;
  struct gpio_v2_line_values values = {.bits = high, .mask = 1};
  if (!(line->line_flags & FLAG(OUTPUT)))
    return line->is_line_chosen ? TICKWORK_UNSUPPORTED : apply(line, FLAG(OUTPUT), high);
  return ioctl(line->descriptor, GPIO_V2_LINE_SET_VALUES_IOCTL, &values) < 0 ? failure(line)
                                                                             : TICKWORK_OK;
}

static void collect(part *line) {
  struct gpio_v2_line_event events[64];
  ssize_t size_bytes = read(line->descriptor, events, sizeof events);
  if (size_bytes < 0 && errno != EINTR) failure(line), line->collect = NULL;
  for (ssize_t index = 0; index < size_bytes / (ssize_t)sizeof *events; index++) {
    line->device->state.lost_edges += events[index].line_seqno - line->last_edge - 1;
    line->last_edge = events[index].line_seqno;
    tickwork_edge(line->device, events[index].id == GPIO_V2_LINE_EVENT_RISING_EDGE,
                  board_time_us(events[index].timestamp_ns));
  }
}

static tickwork_status watch(tickwork_device *device) {
  part *line = device->context;
  line->collect = collect;
  tickwork_status status = apply(line, line->line_flags, false);
  if (status != TICKWORK_OK) line->collect = NULL;
  return status;
}

static bool is_number(const char *text) { return *text && !text[strspn(text, "0123456789")]; }

// Finds a line by its number or its name. A Raspberry Pi's header comes before other chips.
static const char *find_line(const char *name, const char **chip_path, uint32_t *offset) {
  glob_t chips;
  if (glob("/dev/gpiochip*", 0, NULL, &chips) != 0) return "there is no GPIO chip";
  const char *refusal = NULL;
  int best_rank = 0, match_count = 0;
  for (char **path = chips.gl_pathv; *path; path++) {
    struct gpiochip_info chip = {0};
    int descriptor = open(*path, O_RDWR);
    if (descriptor < 0 || ioctl(descriptor, GPIO_GET_CHIPINFO_IOCTL, &chip) < 0)
      refusal = strerror(errno);
    // A second name for a chip is not a second chip.
    if (strcmp(*path + strlen("/dev/"), chip.name) != 0) chip.lines = 0;
    int rank =
        1 + !!strstr(" pinctrl-rp1 pinctrl-bcm2711 pinctrl-bcm2835 ", text_of(" %s ", chip.label));
    for (uint32_t index = 0; index < chip.lines && rank >= best_rank; index++) {
      struct gpio_v2_line_info line = {.offset = index};
      if (!is_number(name)) ioctl(descriptor, GPIO_V2_GET_LINEINFO_IOCTL, &line);
      if (is_number(name) ? index > 0 : strcmp(line.name, name) != 0) continue;
      match_count = rank > best_rank ? 1 : match_count + 1;
      best_rank = rank;
      *chip_path = text_of("%s", *path);
      *offset = is_number(name) ? (uint32_t)strtoul(name, NULL, 10) : index;
    }
    if (descriptor >= 0) close(descriptor);
  }
  globfree(&chips);
  // A guess could drive a line that is wired to something else.
  if (refusal && best_rank < 2) return refusal;
  if (match_count == 1) return NULL;
  return match_count ? "name its chip too, as in gpiochip4:17" : "no line has that name";
}

const char *open_pin(part *line, const char *pull) {
  static const tickwork_pin driver = {configure, read_level, write_level, watch};
  static const char *const pull_names[] = {
      [TICKWORK_PULL_NONE] = "none", [TICKWORK_PULL_UP] = "up", [TICKWORK_PULL_DOWN] = "down"};
  line->device->pin = &driver;
  line->line_flags = FLAG(INPUT);
  for (size_t index = 0; pull && index < 3; index++)
    if (strcmp(pull, pull_names[index]) == 0) line->line_flags |= pulls[index];
  if (pull && line->line_flags == FLAG(INPUT)) return "its pull must be up, down or none";
  struct gpio_v2_line_request request = {.consumer = "tickwork",
                                         .num_lines = 1,
                                         .event_buffer_size = 1024,
                                         .config.flags = line->line_flags};
  const char *colon = strrchr(line->path, ':'), *chip_path = NULL, *problem = NULL;
  if (colon && is_number(colon + 1)) {
    chip_path =
        text_of("%s%.*s", *line->path == '/' ? "" : "/dev/", (int)(colon - line->path), line->path);
    request.offsets[0] = (uint32_t)strtoul(colon + 1, NULL, 10);
  } else if ((problem = find_line(line->path, &chip_path, request.offsets))) {
    return problem;
  }
  int chip = open(chip_path, O_RDWR);
  if (chip < 0) return strerror(errno);
  if (ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request) < 0)
    problem = errno == EINVAL ? "its chip has no such line" : strerror(errno);
  close(chip);
  line->descriptor = request.fd;
  return problem;
}
