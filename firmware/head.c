// A burst comes each millisecond, so counts of bursts are times. The level is the sum of the first two channels:
// at one forward power no load makes it lower than a match does, so only the transmitter can make it fall.
#include "head.h"
#include "analog.h"
#include "encoding.h"
#include "events.h"
#include "foreign.h"
#include "kept.h"
#include "pins.h"
#include "reflection.h"
#include "uart.h"
#include <stdlib.h>
#include <string.h>

// Levels against the 5 V reference: about 0.4 W and 1.5 W.
#define RF_LEVEL 12
#define JUDGED_LEVEL 30
// The 1.1 V reference gives 4.5 times the counts.
#define LOW_REFERENCE_GAIN 4
#define FULL_SCALE 1023

// The antenna rings up and the amplifier settles meanwhile.
#define KEYING_MS 20
// A shorter gap is a glitch, or an arc, and does not excuse what follows it.
#define KEY_UP_MS 3
#define RF_HANG_MS 100
#define DARK_MS 2000
#define STEADY_MS 1000
#define REPORT_MS 100
// A bad burst scores 2 and a good one takes 1 off. So three in a row trip, and so does an arc that sputters.
#define FAST_TRIP_SCORE 6
#define SLOW_TRIP_MS 500

static uint16_t absent_ms = DARK_MS, carrier_ms, steady_ms, steady_level, last_level, mismatched_ms;
static uint8_t fast_score;
static int16_t reflection;
static uint16_t judged_counts[BURST_CHANNELS];

static struct {
  uint32_t sums[BURST_CHANNELS];
  uint8_t bursts, elapsed_ms;
  bool clipped;
} window;

void head_init(void) {
  if (kept.head.kind != HEAD_THREE_DIODE && kept.head.kind != HEAD_COUPLER) kept.head.kind = HEAD_NONE;
  analog_use_bursts(head_is_fitted(), kept.head.low_reference);
  memset(judged_counts, 0, sizeof judged_counts);
  if (!head_is_fitted()) absent_ms = DARK_MS, carrier_ms = steady_ms = 0, foreign_forget();
}

Result head_set_limits(const int32_t *arguments) {
  HeadLimits limits;
  for (uint8_t i = 0; i < HEAD_ARGUMENTS; i++) {
    if (labs(arguments[i]) > INT16_MAX) return RESULT_BAD_COMMAND;
    ((int16_t *)&limits)[i] = arguments[i];
  }
  bool can_trip = limits.balance > 0 && limits.gross_reflection < WHOLE && limits.slow_reflection < WHOLE;
  if ((uint16_t)limits.kind > HEAD_COUPLER || (limits.kind != HEAD_NONE && !can_trip)) return RESULT_BAD_COMMAND;
  kept.head = limits;
  kept_save();
  head_init();
  return RESULT_OK;
}

void head_clear_trip(void) {
  kept.trip = TRIP_NONE;
  kept_save();
  fast_score = mismatched_ms = 0;
}

static void trip(Trip why) {
  if (kept.trip != TRIP_NONE) return;
  PORTB |= INHIBIT;
  kept.trip = why;
  kept_save();
}

static void take_fault(Trip why, uint16_t level) {
  if (foreign_excuses(level)) fast_score = mismatched_ms = 0;
  else trip(why);
}

// The arithmetic takes 0.2 ms, so it is not repeated for counts that differ only by noise.
static void update_reflection(const uint16_t *counts, uint8_t channels) {
  for (uint8_t i = 0; i < channels; i++) {
    if ((uint16_t)abs((int16_t)(counts[i] - judged_counts[i])) <= 1 + judged_counts[i] / 128) continue;
    memcpy(judged_counts, counts, sizeof judged_counts);
    reflection = reflection_of(counts, &kept.head);
    return;
  }
}

static void judge(const uint16_t *counts, uint16_t level) {
  bool is_coupler = kept.head.kind == HEAD_COUPLER, clipped = false;
  uint8_t channels = is_coupler ? 2 : BURST_CHANNELS;
  for (uint8_t i = 0; i < channels; i++) {
    window.sums[i] += counts[i];
    clipped |= counts[i] == FULL_SCALE;
  }
  window.bursts++;
  window.clipped |= clipped;
  update_reflection(counts, channels);

  // A coupler cannot tell the current, but forward and reflected together are the most that it can be.
  int16_t current_counts = is_coupler ? level : counts[1];
  Trip fault = clipped                                          ? TRIP_CLIPPED
               : reflection > kept.head.gross_reflection        ? TRIP_GROSS_MISMATCH
               : current_counts > kept.head.most_current_counts ? TRIP_CURRENT
                                                                : TRIP_NONE;
  if (fault == TRIP_NONE) fast_score -= fast_score > 0;
  else if (fast_score + 2 < FAST_TRIP_SCORE) fast_score += 2;
  else take_fault(fault, level);

  // The time adds up across the gaps of CW.
  if (reflection <= kept.head.slow_reflection) mismatched_ms -= mismatched_ms > 0;
  else if (mismatched_ms < SLOW_TRIP_MS) mismatched_ms++;
  else take_fault(TRIP_MISMATCH, level);
}

static void report(void) {
  enum { SUMS_AT = 4, CRC_AT = SUMS_AT + BURST_CHANNELS * INTEGER_BYTES };
  if (window.bursts > 0) {
    uint8_t message[] = {START_SYSEX, HEAD_READING, window.bursts, window.clipped, [CRC_AT + CRC_BYTES] = END_SYSEX};
    for (uint8_t i = 0; i < BURST_CHANNELS; i++) encode_integer(message + SUMS_AT + i * INTEGER_BYTES, window.sums[i]);
    encode_crc(message + CRC_AT, message + 1, CRC_AT - 1);
    uart_send(message, sizeof message);
  }
  memset(&window, 0, sizeof window);
}

void head_take_burst(void) {
  if (!head_is_fitted()) return;
  uint16_t counts[BURST_CHANNELS];
  analog_read_burst(counts);
  uint16_t level = counts[0] + counts[1];
  uint16_t level_at_5_v = kept.head.low_reference ? level / LOW_REFERENCE_GAIN : level;

  if (level_at_5_v >= RF_LEVEL) {
    // RF that comes back after a gap is a new keying, as an edge of PTT is.
    if (absent_ms > 0) EVENTS |= EVENT_KEYED;
    absent_ms = 0;
  } else if (absent_ms < DARK_MS) absent_ms++;
  if (foreign_watch(level, absent_ms == 0, head_is_dark())) trip(TRIP_FOREIGN_RF);
  if (absent_ms >= KEY_UP_MS) carrier_ms = fast_score = 0;
  else if (carrier_ms <= KEYING_MS) carrier_ms++;

  bool is_strong = level_at_5_v >= JUDGED_LEVEL;
  if (!is_strong || (uint16_t)abs((int16_t)(level - steady_level)) > steady_level / 8) steady_ms = 0, steady_level = level;
  else if (steady_ms < STEADY_MS) steady_ms++;

  // As the carrier dies the antenna gives its energy back, and the channels are read 0.1 ms apart: both look like a mismatch.
  bool is_falling = level < last_level - last_level / 8;
  last_level = level;
  if (is_strong && carrier_ms > KEYING_MS && !is_falling) judge(counts, level);
  if (++window.elapsed_ms == REPORT_MS) report();
}

bool head_is_fitted(void) { return (uint8_t)kept.head.kind != HEAD_NONE; }
bool head_sees_rf(void) { return absent_ms < RF_HANG_MS; }
bool head_is_dark(void) { return absent_ms == DARK_MS; }
bool head_carrier_is_steady(void) { return steady_ms == STEADY_MS; }
int16_t head_reflection(void) { return reflection; }
