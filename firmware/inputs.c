// An edge interrupts once, switches its own interrupt off and starts a sampling timer, which runs until the
// pins are quiet again. So quiet pins cost nothing, and no signal can take more than the timer's share.
#include "inputs.h"
#include "events.h"
#include "head.h"
#include "pins.h"
#include <avr/interrupt.h>
#include <util/atomic.h>

#define SAMPLE_US 250
#define SAMPLES(ms) ((ms) * 1000L / SAMPLE_US)
#define SETTLE_MS 40
// With the 1 ms that a quick level takes, a pulse on D3 must last 2 ms.
#define PULSE_SETTLE_MS 1
// Longer than a contact bounces.
#define RF_WINDOW_MS 20
// One sample is a burst of reads that outlasts a cycle at 135 kHz, so that RF cannot pass for a level.
#define READS_IN_SAMPLE 24

volatile uint8_t inputs_quick_levels;
static volatile uint8_t settled_levels, rf_pins, keyed_level;

// The pins that were high, or low, all through each of the last three samples, the latest first.
static uint8_t were_high[3], were_low[3];
static uint8_t window_samples, ever_steady, ever_unsteady;

static inline __attribute__((always_inline)) void start_sampling(uint8_t disturbed_pins) {
  were_high[0] &= ~disturbed_pins;
  were_low[0] &= ~disturbed_pins;
  if (TCCR0B) return;
  window_samples = ever_steady = ever_unsteady = 0;
  TCNT0 = 0;
  TCCR0B = _BV(CS01) | _BV(CS00);
}

void inputs_init(void) {
  PORTD |= INPUTS;
  TCCR0B = 0;
  TCCR0A = _BV(WGM01);
  OCR0A = F_CPU / 64 * SAMPLE_US / 1000000 - 1;
  TIMSK0 = _BV(OCIE0A);
  EICRA = _BV(ISC00);
  EIMSK = _BV(INT0);
  PCMSK2 = 0;
  PCICR = _BV(PCIE2);
  inputs_quick_levels = settled_levels = PIND & INPUTS;
  start_sampling(INPUTS);
}

// Whichever way the edge went, PTT is keyed or was so a moment ago.
ISR(INT0_vect) {
  PORTB &= ~RELAY;
  EVENTS |= EVENT_KEYED;
  EIMSK = 0;
  start_sampling(PTT);
}

ISR(PCINT2_vect) {
  PCMSK2 = 0;
  start_sampling(SWITCHES);
}

// Gives the pins that are the same in this sample and the three before, and makes that their quick level.
static uint8_t take_sample(void) {
  uint8_t high = INPUTS, ever_high = 0;
  for (uint8_t reads = READS_IN_SAMPLE; reads; reads--) {
    uint8_t pins = PIND;
    high &= pins;
    ever_high |= pins;
  }
  uint8_t low = INPUTS & ~ever_high;
  uint8_t steady_high = high & were_high[0] & were_high[1] & were_high[2];
  uint8_t steady_low = low & were_low[0] & were_low[1] & were_low[2];
  were_high[2] = were_high[1], were_high[1] = were_high[0], were_high[0] = high;
  were_low[2] = were_low[1], were_low[1] = were_low[0], were_low[0] = low;
  inputs_quick_levels = (inputs_quick_levels | steady_high) & ~steady_low;
  return steady_high | steady_low;
}

// Counts samples against each settled level, less those for it. True while any switch is undecided.
static bool settle(uint8_t steady) {
  static uint8_t against[8], undecided, known;
  // After a reset, the first steady level is taken at once.
  settled_levels = (settled_levels & known) | (inputs_quick_levels & ~known);
  known |= steady;
  uint8_t differing = (inputs_quick_levels ^ settled_levels) & SWITCHES, pending = undecided | differing;
  undecided = 0;
  for (uint8_t *count = against, pin = 1; pending; count++, pending &= ~pin, pin <<= 1) {
    if (!(pending & pin)) continue;
    *count += differing & pin ? 1 : -1;
    if (*count == SAMPLES(SETTLE_MS)) {
      *count = 0;
      settled_levels ^= pin;
    }
    if (*count) undecided |= pin;
  }
  return undecided;
}

// It takes a window that is never steady to report RF, and one that is always steady to end the report.
static void look_for_rf(uint8_t steady) {
  ever_steady |= steady;
  ever_unsteady |= ~steady;
  if (++window_samples < SAMPLES(RF_WINDOW_MS)) return;
  rf_pins = INPUTS & (~ever_steady | (rf_pins & ever_unsteady));
  window_samples = ever_steady = ever_unsteady = 0;
}

static volatile bool counts_pulses, counts_upward;
static volatile int32_t pulse_count;
static volatile uint8_t counted_level;

// True while the level is undecided.
static bool count_pulses(uint8_t steady) {
  static uint8_t samples;
  if ((inputs_quick_levels & HOME) != counted_level && (steady & HOME)) {
    if (++samples < SAMPLES(PULSE_SETTLE_MS)) return true;
    counted_level ^= HOME;
    if (!counted_level) pulse_count += counts_upward ? 1 : -1;
  }
  samples = 0;
  return false;
}

ISR(TIMER0_COMPA_vect) {
  uint8_t settled_before = settled_levels, rf_before = rf_pins;
  uint8_t steady = take_sample();
  bool undecided = settle(steady);
  if (counts_pulses) undecided |= count_pulses(steady);
  look_for_rf(steady);
  if (settled_levels != settled_before || rf_pins != rf_before) EVENTS |= EVENT_WAKE;

  uint8_t quiet = steady & ~rf_pins;
  if ((quiet & PTT) && !EIMSK) {
    // The edges latched meanwhile have been counted as keyed already.
    EIFR = _BV(INTF0);
    EIMSK = _BV(INT0);
    EVENTS |= EVENT_WAKE;
  }
  if (quiet != INPUTS || undecided) return;
  PCMSK2 = SWITCHES;
  // A switch that has moved since the sample made no interrupt, so sampling must go on.
  if (!((PIND ^ inputs_quick_levels) & SWITCHES)) TCCR0B = 0;
  else PCMSK2 = 0;
}

uint8_t inputs_settled_levels(void) { return settled_levels; }
uint8_t inputs_with_rf(void) { return rf_pins; }

void inputs_count_pulses(bool counts) {
  counts_pulses = false;
  pulse_count = 0;
  counted_level = inputs_quick_levels & HOME;
  counts_pulses = counts;
}

void inputs_count_upward(bool upward) { counts_upward = upward; }

int32_t inputs_pulse_count(void) {
  int32_t count;
  ATOMIC_BLOCK(ATOMIC_RESTORESTATE) { count = pulse_count; }
  return count;
}

void ptt_set_active_high(bool active_high) { keyed_level = active_high ? PTT : 0; }

bool ptt_pin_rests(bool active_high) { return EIMSK && (PIND & PTT) != (active_high ? PTT : 0); }

// While its interrupt is off, the pin could not drop the relay, so it counts as keyed.
bool ptt_is_keyed(void) {
  return !EIMSK || (PIND & PTT) == keyed_level || (EVENTS & EVENT_KEYED) || head_sees_rf();
}
