#include "status.h"
#include "encoding.h"
#include "foreign.h"
#include "inputs.h"
#include "kept.h"
#include "motion.h"
#include "pins.h"
#include "relay.h"
#include "steps.h"
#include "taps.h"
#include "two_way.h"
#include "uart.h"

#define UNASKED 0

// Not a possible value, so that a reset is reported at once.
static uint8_t reported_inputs = 0xFF, reported_outputs, reported_rf, reported_taps, reported_head;

static bool has_extras(void) { return two_way_is_set_up() || kept.has_taps || head_is_fitted() || kept_forbids_rf(); }

static uint8_t input_flags(bool set_up) {
  uint8_t pins = inputs_settled_levels(), flags = set_up;
  if (ptt_is_keyed()) flags |= 0x02;
  if (!(pins & HOME) && !two_way_is_set_up()) flags |= 0x04;
  if (pins & LOW_LIMIT) flags |= 0x08;
  if (pins & HIGH_LIMIT) flags |= 0x10;
  if (taps_are_armed()) flags |= 0x20;
  if (taps_are_active()) flags |= 0x40;
  return flags;
}

static uint8_t output_flags(void) {
  uint8_t flags = relay_is_armed();
  if (relay_is_active()) flags |= 0x02;
  if (relay_is_on_vna()) flags |= 0x04;
  if (motion_is_armed() || two_way_is_armed()) flags |= 0x08;
  if (motion_is_active() || two_way_is_active()) flags |= 0x10;
  if (PORTB & INHIBIT) flags |= 0x20;
  if (kept_is_saving()) flags |= 0x40;
  return flags;
}

static uint8_t tap_flags(void) { return kept.has_taps ? 0x04 | taps_selected() : 0; }

static uint8_t head_flags(void) {
  uint8_t flags = kept.trip & 0x07;
  if (head_is_fitted()) flags |= head_sees_rf() ? 0x18 : 0x08;
  if (foreign_is_present()) flags |= 0x20;
  return flags;
}

void status_send(uint8_t sequence, Result result, bool set_up) {
  enum { POSITION_AT = 8, EXTRAS_AT = POSITION_AT + INTEGER_BYTES, HOLDS_AT = EXTRAS_AT + 2 + INTEGER_BYTES };
  enum { EXTRAS_END = HOLDS_AT + 1 };
  uint8_t inputs = input_flags(set_up), outputs = output_flags(), rf = inputs_with_rf();
  uint8_t taps = tap_flags(), head = head_flags(), length = EXTRAS_AT;
  bool is_two_way = two_way_is_set_up();
  uint8_t message[EXTRAS_END + CRC_BYTES + 1] = {
      START_SYSEX, CHECKED_STATUS, sequence, result, inputs, outputs,
      is_two_way ? two_way_last_end() : motion_last_end(), rf >> PD2, [EXTRAS_AT] = taps, head};
  encode_integer(message + POSITION_AT, is_two_way ? inputs_pulse_count() : steps_position());
  if (has_extras()) {
    encode_integer(message + EXTRAS_AT + 2, two_way_ran_ms());
    message[HOLDS_AT] = kept.holds;
    length = EXTRAS_END;
  }
  encode_crc(message + length, message + 1, length - 1);
  message[length + CRC_BYTES] = END_SYSEX;
  if (!uart_send(message, length + CRC_BYTES + 1)) return;
  reported_inputs = inputs;
  reported_outputs = outputs;
  reported_rf = rf;
  reported_taps = taps;
  reported_head = head;
}

void status_report_changes(bool set_up) {
  // Waiting for an idle line keeps a chattering input from crowding out the replies.
  if (!uart_is_idle()) return;
  bool has_changed = input_flags(set_up) != reported_inputs || output_flags() != reported_outputs ||
                     inputs_with_rf() != reported_rf;
  if (has_changed || (has_extras() && (tap_flags() != reported_taps || head_flags() != reported_head)))
    status_send(UNASKED, RESULT_OK, set_up);
}
