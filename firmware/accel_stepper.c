// Configure, zero and enable are ignored: the pins are fixed, and an unchecked zero would shift the limits.
#include "accel_stepper.h"
#include "encoding.h"
#include "motion.h"
#include "steps.h"
#include "uart.h"

enum { MOVE_BY = 2, MOVE_TO = 3, STOP = 5, POSITION = 6, ACCELERATION = 8, SPEED = 9, DONE = 10 };

static void send_position(uint8_t command) {
  uint8_t message[] = {START_SYSEX, ACCEL_STEPPER, command, 0, [4 + INTEGER_BYTES] = END_SYSEX};
  encode_integer(message + 4, steps_position());
  uart_send(message, sizeof message);
}

void accel_stepper_send_done(void) { send_position(DONE); }

void accel_stepper_receive(const uint8_t *data, uint8_t length) {
  if (length < 2 || data[1] != 0) return;
  uint8_t command = data[0];
  const uint8_t *value = data + 2;
  if (length == 2 + INTEGER_BYTES) {
    if (command == MOVE_TO) motion_go(decode_integer(value));
    if (command == MOVE_BY) motion_go((uint32_t)steps_position() + decode_integer(value));
  } else if (length == 2 + FLOAT_BYTES) {
    if (command == SPEED) motion_set_speed(decode_rounded_float(value));
    if (command == ACCELERATION) motion_set_acceleration(decode_rounded_float(value));
  } else if (command == POSITION) {
    send_position(POSITION);
  } else if (command == STOP) {
    if (!motion_is_armed() && !motion_is_active()) accel_stepper_send_done();
    motion_stop(END_STOPPED);
  }
}
