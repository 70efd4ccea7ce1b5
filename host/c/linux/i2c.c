// I2C, through i2c-dev.

#include <linux/i2c-dev.h>
#include <linux/i2c.h>

#include "port.h"

#define LONGEST_MESSAGE_BYTES 8192

static int exchange(part *bus, size_t write_count, size_t read_count) {
  uint16_t address = (uint16_t)bus->call.number;
  struct i2c_msg messages[] = {
      {address, 0, (uint16_t)write_count, (uint8_t *)bus->call.write},
      {address, I2C_M_RD, (uint16_t)read_count, bus->call.read},
  };
  bool writes = write_count > 0 || read_count == 0;
  struct i2c_rdwr_ioctl_data request = {messages + !writes, writes + (read_count > 0)};
  int done = ioctl(bus->descriptor, I2C_RDWR, &request);
  if (done >= 0 && done < (int)request.nmsgs) errno = EIO;
  return done == (int)request.nmsgs ? 0 : -1;
}

static tickwork_status transfer_now(part *bus) {
  int address = (int)bus->call.number;
  // Only this call asks whether a kernel driver holds the address.
  if (ioctl(bus->descriptor, I2C_SLAVE, address) < 0) return failure(bus);
  bool is_probe = bus->call.write_count + bus->call.read_count == 0;
  // An empty write can lock or corrupt some of the EEPROMs that live at these addresses.
  bool reads = is_probe && (address >> 3 == 0x30 >> 3 || address >> 4 == 0x50 >> 4);
  int result = exchange(bus, bus->call.write_count, reads ? 1 : bus->call.read_count);
  if (result < 0 && is_probe && errno == ENOTSUP) result = exchange(bus, 0, 1);
  if (result == 0) return TICKWORK_OK;
  // Some adapters report an absent device as a plain failure or a timeout.
  bool is_absent =
      errno == ENXIO || errno == EREMOTEIO || (is_probe && (errno == EIO || errno == ETIMEDOUT));
  return is_absent ? TICKWORK_ADDRESS_NAK : failure(bus);
}

static tickwork_status transfer(tickwork_device *device, uint8_t address, const uint8_t *write,
                                size_t write_count, uint8_t *read, size_t read_count) {
  part *bus = device->context;
  if (write_count > LONGEST_MESSAGE_BYTES || read_count > LONGEST_MESSAGE_BYTES)
    return TICKWORK_TOO_LARGE;
  bus->call = (arguments){write, read, write_count, read_count, .number = address};
  return run_job(bus, transfer_now);
}

const char *open_i2c(part *bus) {
  static const tickwork_i2c driver = {transfer};
  unsigned long abilities;
  bus->device->i2c = &driver;
  if ((bus->descriptor = open(bus->path, O_RDWR | O_NOCTTY)) < 0) return strerror(errno);
  if (ioctl(bus->descriptor, I2C_FUNCS, &abilities) < 0) return "it is not an I2C bus";
  return abilities & I2C_FUNC_I2C ? NULL
                                  : "its controller is SMBus only, which needs `tickwork run`";
}
