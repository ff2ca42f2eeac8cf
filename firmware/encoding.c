#include "encoding.h"
#include <stdlib.h>
#include <util/crc16.h>

static void split(uint8_t *to, uint32_t value, uint8_t count) {
  while (count--) {
    *to++ = value & 0x7F;
    value = (value >> 8 << 1) | ((uint8_t)value >> 7);
  }
}

static uint32_t join(const uint8_t *from, uint8_t count, uint8_t top) {
  uint32_t value = top;
  while (count--) value = value << 7 | from[count];
  return value;
}

void encode_integer(uint8_t *to, int32_t value) {
  split(to, labs(value), INTEGER_BYTES);
  if (value < 0) to[4] |= 0x08;
}

int32_t decode_integer(const uint8_t *from) {
  int32_t magnitude = join(from, 4, from[4] & 0x07);
  return from[4] & 0x08 ? -magnitude : magnitude;
}

int32_t decode_rounded_float(const uint8_t *from) {
  if (from[3] & 0x40) return -1;
  uint32_t tenths = join(from, 3, from[3] & 0x03);
  int8_t exponent = (from[3] >> 2) - 10;
  for (; exponent < 0; exponent++) tenths /= 10;
  for (; exponent > 0; exponent--) {
    if (tenths > INT32_MAX / 10) return -1;
    tenths *= 10;
  }
  return (tenths + 5) / 10;
}

void encode_crc(uint8_t *to, const uint8_t *data, uint8_t length) {
  uint16_t crc = 0xFFFF;
  while (length--) crc = _crc_xmodem_update(crc, *data++);
  split(to, crc, CRC_BYTES);
}
