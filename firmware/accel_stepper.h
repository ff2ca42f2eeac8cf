// The standard AccelStepperFirmata messages, for device 0.
#pragma once
#include <stdint.h>

void accel_stepper_receive(const uint8_t *data, uint8_t length);
void accel_stepper_send_done(void);
