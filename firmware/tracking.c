#include "tracking.h"
#include "head.h"
#include "inputs.h"
#include "kept.h"
#include "pins.h"

#define MOST_MILLIDEGREES_IN_A_TRANSMISSION 5000
#define LARGEST_DEGREE 1000000
#define REFLECTION_AT_SWR_2 (WHOLE / 3)
// About 0.1 in SWR, for longer than noise lasts.
#define WORSE_BY (WHOLE / 25)
#define WORSE_FOR_MS 20

// 0 unless armed.
static uint32_t degree_size;
static bool under_carrier;
static uint16_t admitted_millidegrees, spent_millidegrees;
static int16_t starting_reflection;
static uint8_t worse_ms;

static bool carrier_allows(void) {
  return kept.head.may_track && !kept_forbids_rf() && head_carrier_is_steady() &&
         head_reflection() < REFLECTION_AT_SWR_2;
}

Result tracking_arm(int32_t size_of_one_degree) {
  tracking_cancel();
  if (size_of_one_degree < 1 || size_of_one_degree > LARGEST_DEGREE) return RESULT_BAD_COMMAND;
  if (!head_is_fitted() || !kept.head.may_track) return RESULT_NOT_SET_UP;
  if (!carrier_allows()) return RESULT_TRANSMITTING;
  degree_size = size_of_one_degree;
  return RESULT_OK;
}

void tracking_cancel(void) { degree_size = 0; }

Result tracking_admit(uint32_t size) {
  under_carrier = false;
  if (!ptt_is_keyed()) return RESULT_OK;
  if (degree_size == 0) return RESULT_TRANSMITTING;
  if (size > degree_size) return RESULT_OUTSIDE_LIMITS;
  admitted_millidegrees = (size * 1000 + degree_size - 1) / degree_size;
  if (spent_millidegrees + admitted_millidegrees > MOST_MILLIDEGREES_IN_A_TRANSMISSION) return RESULT_OUTSIDE_LIMITS;
  under_carrier = true;
  starting_reflection = head_reflection();
  worse_ms = 0;
  return RESULT_OK;
}

void tracking_begin_move(void) {
  tracking_cancel();
  if (under_carrier) spent_millidegrees += admitted_millidegrees;
  else PORTB |= INHIBIT;
}

MoveEnd tracking_watch(void) {
  if (head_is_dark()) spent_millidegrees = 0;
  if (!degree_size && !under_carrier) return END_NONE;
  MoveEnd end = END_NONE;
  if (!carrier_allows()) {
    tracking_cancel();
    end = head_carrier_is_steady() ? END_WORSE_MATCH : END_TRANSMITTING;
  } else if (head_reflection() <= starting_reflection + WORSE_BY) worse_ms = 0;
  else if (++worse_ms >= WORSE_FOR_MS) end = END_WORSE_MATCH;
  if (!under_carrier) return END_NONE;
  under_carrier = end == END_NONE;
  return end;
}
