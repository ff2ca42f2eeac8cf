// One of A0 to A3 at a time, reported on every tick.
#pragma once
#include <stdbool.h>
#include <stdint.h>

void analog_init(void);
void analog_use_low_reference(bool low);
void analog_report(uint8_t channel, bool on);
void analog_stop(void);
void analog_tick(void);
bool analog_is_active(void);
