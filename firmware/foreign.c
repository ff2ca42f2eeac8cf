// RF from the antenna's side looks like a gross mismatch. An idle PTT line does not prove it foreign, as the line
// may be broken. The inhibit does: it ends our own RF, and no one else's. Counts of bursts are milliseconds.
#include "foreign.h"
#include "inputs.h"
#include "kept.h"
#include "pins.h"

// An amplifier's RF has died this long after its inhibit rose or its PTT fell.
#define DYING_MS 50
// Longer than the spaces of Morse.
#define TRIAL_MS 1500

// Counts up from 1 while the inhibit is raised for a trial.
static uint16_t trial_ms;
// The highest level that has outlasted the inhibit, since the head was last dark.
static uint16_t proven_level;
static uint8_t unkeyed_ms;

static bool ptt_is_idle(void) { return kept.ptt_is_wired && ptt_pin_rests(kept.ptt_active_high); }

bool foreign_watch(uint16_t level, bool has_rf, bool is_dark) {
  if (is_dark) proven_level = 0;
  if (is_dark || !ptt_is_idle()) unkeyed_ms = 0;
  else if (has_rf && unkeyed_ms < DYING_MS) unkeyed_ms++;
  if (!trial_ms) return false;
  if (++trial_ms > DYING_MS && has_rf) {
    if (level > proven_level) proven_level = level;
    trial_ms = 0;
  }
  if (trial_ms < TRIAL_MS) return false;
  trial_ms = 0;
  return true;
}

bool foreign_excuses(uint16_t level) {
  // The detectors read peaks, so our own RF on top of the other station's raises the level.
  if (trial_ms || level <= proven_level + proven_level / 8) return true;
  if (!ptt_is_idle()) return false;
  PORTB |= INHIBIT;
  trial_ms = 1;
  return true;
}

void foreign_forget(void) { trial_ms = proven_level = unkeyed_ms = 0; }
bool foreign_holds_inhibit(void) { return trial_ms; }
bool foreign_is_present(void) { return unkeyed_ms == DYING_MS; }
