// Numbers as 7-bit bytes, lowest first.
#pragma once
#include <stdint.h>

#define INTEGER_BYTES 5
#define FLOAT_BYTES 4
#define CRC_BYTES 3

// AccelStepperFirmata's integer: a magnitude, with the sign in bit 3 of the last byte.
void encode_integer(uint8_t *to, int32_t value);
int32_t decode_integer(const uint8_t *from);
// AccelStepperFirmata's decimal float, to the nearest integer. -1 if it is negative or huge.
int32_t decode_rounded_float(const uint8_t *from);
// CRC-16/CCITT-FALSE.
void encode_crc(uint8_t *to, const uint8_t *data, uint8_t length);
