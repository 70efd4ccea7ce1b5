// PWM, through sysfs. The kernel judges each write alone: the period must never be less than the
// duty, and the polarity may change only while the output is off.

#include <math.h>

#include "port.h"

#define INVERTED "inversed"

static bool put(int folder, const char *name, const char *text) {
  int file = openat(folder, name, O_WRONLY);
  if (file < 0) return false;
  int error = write(file, text, strlen(text)) < 0 ? errno : 0;
  close(file);
  return (errno = error) == 0;
}

static bool put_number(part *output, const char *name, long long number) {
  char text[24];
  snprintf(text, sizeof text, "%lld", number);
  return put(output->descriptor, name, text);
}

// The polarity is 1 if inverted. What cannot be read is 0.
static long long get(part *output, const char *name) {
  char text[24] = "";
  int file = openat(output->descriptor, name, O_RDONLY);
  ssize_t count = file < 0 ? 0 : read(file, text, sizeof text - 1);
  if (file >= 0) close(file);
  return count <= 0 ? 0 : strstr(text, INVERTED) ? 1 : atoll(text);
}

static bool change(part *output, const char *name, long long number) {
  return get(output, name) == number || put_number(output, name, number);
}

static bool move_to(part *output, long long period_ns, long long duty_ns, bool inverted, bool on) {
  bool turns = get(output, "polarity") != inverted;
  return ((on && !turns) || change(output, "enable", 0)) &&
         (period_ns >= get(output, "duty_cycle") || change(output, "duty_cycle", duty_ns)) &&
         change(output, "period", period_ns) && change(output, "duty_cycle", duty_ns) &&
         (!turns || put(output->descriptor, "polarity", inverted ? INVERTED : "normal")) &&
         change(output, "enable", on);
}

static tickwork_status apply(tickwork_device *device, const tickwork_pwm_settings *settings) {
  part *output = device->context;
  double period_ns = round(1e9 / settings->frequency_hz);
  if (!(period_ns < 1e15 && fabs(period_ns * settings->frequency_hz / 1e9 - 1) <= 0.01))
    return TICKWORK_UNSUPPORTED;
  long long before[] = {get(output, "period"), get(output, "duty_cycle"), get(output, "polarity"),
                        get(output, "enable")};
  if (move_to(output, llround(period_ns), llround(period_ns * settings->duty),
              settings->is_inverted, settings->is_enabled))
    return TICKWORK_OK;
  tickwork_status status = failure(output);
  if (before[0] > 0) move_to(output, before[0], before[1], before[2], before[3]);
  return status == TICKWORK_NOT_FOUND ? TICKWORK_UNSUPPORTED : status;
}

const char *open_pwm(part *output, const char *channel, int export_timeout_ms) {
  static const tickwork_pwm driver = {apply};
  output->device->pwm = &driver;
  const char *folder = text_of("%s/pwm%s", output->path, channel);
  const char *period = text_of("%s/period", folder);
  if (access(folder, F_OK) < 0) {
    if (!put(AT_FDCWD, text_of("%s/export", output->path), channel)) return strerror(errno);
    output->exported_channel = channel;
  }
  // udev gives a new channel its permissions a little later.
  for (int waited_ms = 0; access(period, W_OK) < 0; waited_ms += 10, usleep(10000))
    if (waited_ms >= export_timeout_ms) return strerror(errno);
  return (output->descriptor = open(folder, O_DIRECTORY)) < 0 ? strerror(errno) : NULL;
}

// One that has a safe duty keeps it.
void close_pwm(part *output) {
  if (output->device->state.has_safe_value) return;
  change(output, "enable", 0);
  if (output->exported_channel)
    put(AT_FDCWD, text_of("%s/unexport", output->path), output->exported_channel);
}
