// Firmata's I2C write and read-once, one at a time, with 7-bit addresses.
#pragma once
#include <stdbool.h>
#include <stdint.h>

void i2c_init(void);
void i2c_receive(const uint8_t *data, uint8_t length);
void i2c_tick(void);
bool i2c_is_active(void);
