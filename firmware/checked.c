#include "checked.h"
#include "analog.h"
#include "encoding.h"
#include "events.h"
#include "head.h"
#include "inputs.h"
#include "kept.h"
#include "motion.h"
#include "pins.h"
#include "relay.h"
#include "status.h"
#include "taps.h"
#include "tracking.h"
#include "two_way.h"
#include <string.h>

#define SILENCE_MS 2000
#define HEAD_BYTES 3
// They are reported in one 7-bit byte.
#define ALL_HOLDS 0x7F
#define MOST_ARGUMENTS HEAD_ARGUMENTS

enum {
  POLL,
  SET_UP,
  ARM_RELAY,
  RELEASE_RELAY,
  SET_DRIVE,
  ARM_MOVE,
  STOP_MOVE,
  SET_REFERENCE,
  HOLD_INHIBIT,
  SET_TWO_WAY,
  ARM_PULSE,
  ARM_TAP,
  FORGET_TAPS,
  SET_HEAD,
  CLEAR_TRIP,
  ARM_TRACKING,
  SET_HOLDS,
  COMMAND_COUNT
};
static const uint8_t ARGUMENT_COUNTS[COMMAND_COUNT] = {
    [SET_UP] = 4, [SET_DRIVE] = 5, [ARM_MOVE] = 5, [SET_REFERENCE] = 1, [SET_TWO_WAY] = 4,
    [ARM_PULSE] = 3, [ARM_TAP] = 1, [SET_HEAD] = HEAD_ARGUMENTS, [ARM_TRACKING] = 1, [SET_HOLDS] = 1};

static bool set_up;
// Held from a reset too, so that a host has time to tell a new board of its holds.
static bool holds_inhibit = true;
static uint8_t silent_ticks;

void checked_stop_moves(MoveEnd why) {
  motion_stop(why);
  two_way_stop(why);
  tracking_cancel();
  taps_cancel();
}

void checked_stop_all(MoveEnd why) {
  relay_release();
  checked_stop_moves(why);
}

static Result run(uint8_t command, const int32_t *argument) {
  switch (command) {
  case SET_UP:
    checked_stop_all(END_STOPPED);
    two_way_forget();
    analog_stop();
    ptt_set_active_high(argument[0]);
    // It only adds holds, so that a computer that knows of none cannot end one.
    kept.holds |= argument[1] & ALL_HOLDS;
    if (argument[2]) kept.ptt_active_high = argument[0], kept.ptt_is_wired = argument[3];
    if (kept.has_taps || head_is_fitted() || kept.holds) kept_save();
    holds_inhibit = false;
    set_up = true;
    break;
  case ARM_RELAY:
    return set_up ? relay_arm() : RESULT_NOT_SET_UP;
  case RELEASE_RELAY:
    relay_release();
    break;
  case SET_DRIVE:
    if (!set_up) return RESULT_NOT_SET_UP;
    if (two_way_is_set_up() || two_way_is_active()) return RESULT_BUSY;
    return motion_set_drive(argument[0], argument[1], argument[2], argument[3], argument[4]);
  case ARM_MOVE:
    if (two_way_is_set_up() || two_way_is_active()) return RESULT_BUSY;
    return motion_arm(argument[0], argument[1], argument[2], argument[3], argument[4]);
  case STOP_MOVE:
    checked_stop_moves(END_STOPPED);
    break;
  case SET_REFERENCE:
    return analog_use_low_reference(argument[0]);
  case HOLD_INHIBIT:
    holds_inhibit = true;
    break;
  case SET_TWO_WAY:
    if (!set_up) return RESULT_NOT_SET_UP;
    if (motion_is_active() || motion_is_armed()) return RESULT_BUSY;
    return two_way_set_up(argument[0], argument[1], argument[2], argument[3]);
  case ARM_PULSE:
    return two_way_arm(argument[0], argument[1], argument[2]);
  case ARM_TAP:
    return set_up ? taps_arm(argument[0]) : RESULT_NOT_SET_UP;
  case FORGET_TAPS:
    return set_up ? taps_forget() : RESULT_NOT_SET_UP;
  case SET_HEAD:
    return set_up ? head_set_limits(argument) : RESULT_NOT_SET_UP;
  case CLEAR_TRIP:
    if (!set_up) return RESULT_NOT_SET_UP;
    head_clear_trip();
    break;
  case ARM_TRACKING:
    return set_up ? tracking_arm(argument[0]) : RESULT_NOT_SET_UP;
  case SET_HOLDS:
    if (!set_up) return RESULT_NOT_SET_UP;
    kept.holds = argument[0] & ALL_HOLDS;
    kept_save();
    break;
  }
  if (holds_inhibit || kept.holds) PORTB |= INHIBIT;
  return RESULT_OK;
}

void checked_receive(const uint8_t *message, uint8_t length) {
  if (length < HEAD_BYTES + CRC_BYTES) return;
  length -= CRC_BYTES;
  uint8_t crc[CRC_BYTES];
  encode_crc(crc, message, length);
  if (memcmp(crc, message + length, CRC_BYTES) != 0) return;
  silent_ticks = 0;

  uint8_t sequence = message[1], command = message[2];
  if (command >= COMMAND_COUNT || length != HEAD_BYTES + ARGUMENT_COUNTS[command] * INTEGER_BYTES)
    return status_send(sequence, RESULT_BAD_COMMAND, set_up);
  int32_t arguments[MOST_ARGUMENTS];
  for (uint8_t i = 0; i < ARGUMENT_COUNTS[command]; i++)
    arguments[i] = decode_integer(message + HEAD_BYTES + i * INTEGER_BYTES);
  Result result = run(command, arguments);
  status_send(sequence, result, set_up);
}

bool checked_host_fell_silent(void) {
  if (++silent_ticks < SILENCE_MS / TICK_MS) return false;
  silent_ticks = 0;
  if (!set_up) holds_inhibit = false;
  return true;
}

bool checked_is_set_up(void) { return set_up; }
bool checked_holds_inhibit(void) { return holds_inhibit; }
bool checked_awaits_host(void) { return holds_inhibit && !set_up; }
