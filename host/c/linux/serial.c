// Serial ports, at any baud rate. One that is unplugged is opened again when it comes back.

#include <asm/termbits.h>
#include <linux/serial.h>
#include <poll.h>
#include <sys/file.h>

#include "port.h"

#define FRAMING (CSIZE | CSTOPB | PARENB | PARODD | CRTSCTS)
#define WRITE_TIMEOUT_MS (TICKWORK_BUS_TIMEOUT_US / 1000)

static tickwork_status apply(part *port, const tickwork_uart_settings *settings) {
  static const tcflag_t sizes[] = {CS5, CS6, CS7, CS8};
  struct termios2 before, wanted, got;
  if (ioctl(port->descriptor, TCGETS2, &before) < 0) return failure(port);
  tcflag_t framing = sizes[(settings->data_bits - 5) & 3] |
                     (settings->stop_bits == 2 ? CSTOPB : 0) |
                     (settings->parity != TICKWORK_PARITY_NONE ? PARENB : 0) |
                     (settings->parity == TICKWORK_PARITY_ODD ? PARODD : 0) |
                     (settings->flow_control == TICKWORK_FLOW_RTS_CTS ? CRTSCTS : 0);
  wanted = before;
  wanted.c_iflag =
      INPCK | PARMRK | (settings->flow_control == TICKWORK_FLOW_XON_XOFF ? IXON | IXOFF : 0);
  wanted.c_oflag = wanted.c_lflag = 0;
  wanted.c_cflag = framing | BOTHER | CREAD | CLOCAL;
  wanted.c_ispeed = wanted.c_ospeed = settings->baud_rate;
  wanted.c_cc[VMIN] = 1;
  wanted.c_cc[VTIME] = 0;
  // A driver keeps quiet about what it cannot do, so the settings are read back.
  bool is_honoured = ioctl(port->descriptor, TCSETS2, &wanted) == 0 &&
                     ioctl(port->descriptor, TCGETS2, &got) == 0 &&
                     (got.c_cflag & FRAMING) == framing &&
                     llabs((long long)got.c_ospeed - wanted.c_ospeed) <= wanted.c_ospeed / 50;
  if (is_honoured) port->uart = *settings;
  if (!is_honoured) ioctl(port->descriptor, TCSETS2, &before);
  return is_honoured ? TICKWORK_OK : TICKWORK_UNSUPPORTED;
}

static const char *connect_port(part *port) {
  struct termios2 present;
  struct serial_struct driver;
  if ((port->descriptor = open(port->path, O_RDWR | O_NOCTTY | O_NONBLOCK)) < 0)
    return strerror(errno);
  if (ioctl(port->descriptor, TCGETS2, &present) < 0) return "it is not a serial port";
  if (flock(port->descriptor, LOCK_EX | LOCK_NB) < 0) return "another program is using it";
  // A USB adapter otherwise holds what it receives for 16 ms.
  if (ioctl(port->descriptor, TIOCGSERIAL, &driver) == 0) {
    driver.flags |= ASYNC_LOW_LATENCY;
    ioctl(port->descriptor, TIOCSSERIAL, &driver);
  }
  tickwork_uart_settings first = {present.c_ospeed ? present.c_ospeed : 9600, 8, .stop_bits = 1};
  port->mark_bytes = 0;
  bool is_set = apply(port, port->uart.baud_rate ? &port->uart : &first) == TICKWORK_OK;
  return is_set ? NULL : "it refuses its settings";
}

void revive_serial(part *port) {
  if (port->is_working) return;
  if (port->descriptor >= 0) close(port->descriptor);
  port->is_gone = connect_port(port) != NULL;
}

// The kernel writes FF FF for FF, FF 00 00 for a break, and FF 00 before a character with an error.
static void collect(part *port) {
  tickwork_input *input = port->device->input;
  uint8_t bytes[4096];
  size_t room_bytes = tickwork_input_room(input), kept = 0;
  ssize_t count =
      read(port->descriptor, bytes, room_bytes < sizeof bytes ? room_bytes : sizeof bytes);
  int64_t time_us = now_us();
  port->is_gone = count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR);
  for (ssize_t at = 0; at < count; at++) {
    if (port->mark_bytes == 2) {
      tickwork_uart_error error = port->uart.parity ? TICKWORK_UART_PARITY : TICKWORK_UART_FRAMING;
      tickwork_receive(input, bytes, kept, time_us);
      tickwork_receive_error(input, bytes[at] == 0 ? TICKWORK_UART_BREAK : error);
      kept = 0, port->mark_bytes = 0;
    } else if (bytes[at] == (port->mark_bytes == 0 ? 0xff : 0)) {
      port->mark_bytes++;
    } else {
      bytes[kept++] = bytes[at];
      port->mark_bytes = 0;
    }
  }
  if (kept > 0) tickwork_receive(input, bytes, kept, time_us);
}

static tickwork_status write_now(part *port) {
  for (size_t done = 0; done < port->call.write_count;) {
    ssize_t count = write(port->descriptor, port->call.write + done, port->call.write_count - done);
    if (count < 0 && errno != EAGAIN) return errno == EIO ? TICKWORK_DISCONNECTED : failure(port);
    if (count > 0) done += (size_t)count;
    if (count <= 0 &&
        poll(&(struct pollfd){port->descriptor, POLLOUT, 0}, 1, WRITE_TIMEOUT_MS) == 0)
      return TICKWORK_BUS_TIMEOUT;
  }
  // The kernel's own wait takes whole jiffies, which is too coarse to pace single bytes.
  if (port->call.write_count > 1) ioctl(port->descriptor, TCSBRK, 1);
  if (port->call.write_count == 1) usleep(12000000 / port->uart.baud_rate);
  return TICKWORK_OK;
}

static tickwork_status break_now(part *port) {
  if (ioctl(port->descriptor, TIOCSBRK) < 0) return failure(port);
  usleep((useconds_t)port->call.number);
  return ioctl(port->descriptor, TIOCCBRK) < 0 ? failure(port) : TICKWORK_OK;
}

static tickwork_status write_bytes(tickwork_device *device, const uint8_t *bytes, size_t count) {
  part *port = device->context;
  port->call = (arguments){bytes, .write_count = count};
  return port->is_gone ? TICKWORK_DISCONNECTED : run_job(port, write_now);
}

static tickwork_status send_break(tickwork_device *device, uint32_t duration_us) {
  part *port = device->context;
  port->call.number = duration_us;
  return port->is_gone ? TICKWORK_DISCONNECTED : run_job(port, break_now);
}

static tickwork_status configure(tickwork_device *device, const tickwork_uart_settings *settings) {
  part *port = device->context;
  return port->is_gone ? TICKWORK_DISCONNECTED : apply(port, settings);
}

const char *open_serial(part *port) {
  static const tickwork_uart driver = {configure, write_bytes, send_break};
  port->device->uart = &driver;
  port->collect = collect;
  return connect_port(port);
}
