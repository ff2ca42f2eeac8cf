#include "i2c.h"
#include "protocol.h"
#include "twi.h"
#include "uart.h"

#define MODE_BITS 0x38
#define MODE_WRITE 0x00
#define MODE_READ_ONCE 0x08

static Transfer transfer;
static uint8_t register_number;
static bool active;

static uint8_t byte_at(const uint8_t *pair) { return pair[0] | pair[1] << 7; }

// A sysex whose bytes go as two 7-bit halves each.
static void send_split(uint8_t id, const uint8_t *bytes, uint8_t count) {
  uint8_t message[3 + 2 * (2 + TWI_MOST_BYTES)], length = 0;
  message[length++] = START_SYSEX;
  message[length++] = id;
  for (; count--; bytes++) {
    message[length++] = *bytes & 0x7F;
    message[length++] = *bytes >> 7;
  }
  message[length++] = END_SYSEX;
  uart_send(message, length);
}

#define SEND_TEXT(text) send_split(STRING_DATA, (const uint8_t *)text, sizeof text - 1)

void i2c_init(void) { twi_init(); }

void i2c_receive(const uint8_t *data, uint8_t length) {
  if (length < 4 || length % 2) return;
  if (active) return SEND_TEXT("I2C: busy");
  uint8_t mode = data[1] & MODE_BITS, count = length / 2 - 1;
  bool reads = mode == MODE_READ_ONCE;
  // A read is an optional register, then how many bytes.
  transfer.read_count = reads ? byte_at(data + length - 2) : 0;
  transfer.write_count = count - reads;
  bool fits = transfer.read_count <= TWI_MOST_BYTES && transfer.write_count <= TWI_MOST_BYTES;
  if (!fits || (reads ? transfer.read_count == 0 : mode != MODE_WRITE)) return SEND_TEXT("I2C: unsupported");
  transfer.address = data[0];
  for (uint8_t i = 0; i < transfer.write_count; i++) transfer.bytes[i] = byte_at(data + 2 + 2 * i);
  register_number = transfer.write_count ? transfer.bytes[0] : 0;
  active = true;
  twi_start(&transfer);
}

static void send_reply(void) {
  uint8_t reply[2 + TWI_MOST_BYTES] = {transfer.address, register_number};
  for (uint8_t i = 0; i < transfer.read_count; i++) reply[2 + i] = transfer.bytes[i];
  send_split(I2C_REPLY, reply, 2 + transfer.read_count);
}

void i2c_tick(void) {
  if (!active) return;
  TwiState state = twi_tick();
  active = state == TWI_BUSY;
  if (state == TWI_NO_ANSWER) SEND_TEXT("I2C: no answer");
  if (state == TWI_STUCK) SEND_TEXT("I2C: bus stuck");
  if (state == TWI_DONE && transfer.read_count) send_reply();
}

bool i2c_is_active(void) { return active; }
