// SPI, through spidev. A GPIO line can take the place of the controller's chip select.

#include <linux/spi/spidev.h>

#include "port.h"

// The size of spidev's buffer, unless it has been raised.
#define PIECE_BYTES 4096

static const uint8_t zeros[PIECE_BYTES];

static tickwork_status select_chip(part *bus, bool is_selected) {
  tickwork_device *line = bus->select ? bus->select->device : NULL;
  return line ? line->pin->write(line, !is_selected) : TICKWORK_OK;
}

static bool send(part *bus, const uint8_t *write, uint8_t *read, size_t count, bool keep_selected) {
  struct spi_ioc_transfer piece = {.tx_buf = (uintptr_t)(write ? write : zeros),
                                   .rx_buf = (uintptr_t)read,
                                   .len = (uint32_t)count,
                                   .speed_hz = bus->frequency_hz,
                                   .cs_change = keep_selected};
  return ioctl(bus->descriptor, SPI_IOC_MESSAGE(1), &piece) >= 0;
}

static tickwork_status transfer_now(part *bus) {
  const uint8_t *write = bus->call.write;
  uint8_t *read = bus->call.read;
  size_t count = bus->call.write_count, done = 0;
  tickwork_status status = select_chip(bus, true);
  // No bytes at all still select or release the device.
  for (bool is_last = false; status == TICKWORK_OK && !is_last; done += PIECE_BYTES) {
    is_last = count - done <= PIECE_BYTES;
    if (!send(bus, write ? write + done : NULL, read ? read + done : NULL,
              is_last ? count - done : PIECE_BYTES, !is_last || bus->call.number))
      status = failure(bus);
  }
  if (status == TICKWORK_OK) return bus->call.number ? status : select_chip(bus, false);
  select_chip(bus, false);
  return status;
}

static tickwork_status transfer(tickwork_device *device, const uint8_t *write, uint8_t *read,
                                size_t count, bool keep_selected) {
  part *bus = device->context;
  bus->call = (arguments){write, read, count, .number = keep_selected};
  return run_job(bus, transfer_now);
}

static tickwork_status configure(tickwork_device *device, int mode, uint32_t frequency_hz) {
  part *bus = device->context;
  uint8_t bits = (uint8_t)(mode | (bus->select ? SPI_NO_CS : 0));
  if (ioctl(bus->descriptor, SPI_IOC_WR_MODE, &bits) < 0) return failure(bus);
  bus->frequency_hz = frequency_hz;
  // Some controllers move the clock to its idle level only with the first byte.
  return !bus->select || send(bus, NULL, NULL, 1, false) ? TICKWORK_OK : failure(bus);
}

const char *open_spi(part *bus) {
  static const tickwork_spi driver = {configure, transfer};
  uint8_t bits;
  bus->device->spi = &driver;
  if ((bus->descriptor = open(bus->path, O_RDWR | O_NOCTTY)) < 0) return strerror(errno);
  if (ioctl(bus->descriptor, SPI_IOC_RD_MODE, &bits) < 0) return "it is not an SPI device";
  bool is_ready =
      select_chip(bus, false) == TICKWORK_OK && configure(bus->device, bits & 3, 0) == TICKWORK_OK;
  return is_ready ? NULL : strerror(errno);
}
