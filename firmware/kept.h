// What outlasts a reset, in the EEPROM. Change `kept`, then call kept_save.
#pragma once
#include "head.h"
#include <stdbool.h>
#include <stdint.h>

typedef struct {
  // First, as it is the most urgent to write.
  Trip trip;
  uint8_t tap;
  bool has_taps;
  // Needed to tell that the transmitter is off, before the computer has spoken.
  bool ptt_active_high;
  HeadLimits head;
  // Firmware 1.2's record ends here.
  bool ptt_is_wired;
  // A bit for each of the computer's reasons to forbid RF.
  uint8_t holds;
} Kept;

extern Kept kept;

// All zero if the EEPROM is blank, or another program's.
void kept_load(void);
void kept_save(void);
// Call often while saving. It never waits: a byte takes 3.4 ms.
void kept_advance(void);
bool kept_is_saving(void);

static inline bool kept_forbids_rf(void) { return kept.trip != TRIP_NONE || kept.holds; }
