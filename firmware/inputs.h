// The digital inputs on port D, freed of noise. Each function gives a mask of the pins in pins.h.
#pragma once
#include <stdbool.h>
#include <stdint.h>

// The levels that have lasted 1 ms: quick enough to halt a motor by. Only inputs.c writes it.
extern volatile uint8_t inputs_quick_levels;

void inputs_init(void);
// The levels that have prevailed for 40 ms: sure enough to report, and to refuse a move by.
uint8_t inputs_settled_levels(void);
// The pins that have not held still for 1 ms in the last 20 ms. Their levels are the last ones known.
uint8_t inputs_with_rf(void);

// Counts each closing of D3 that lasts 2 ms, from zero. Pulses carry no direction, so it is told.
void inputs_count_pulses(bool counts);
void inputs_count_upward(bool upward);
int32_t inputs_pulse_count(void);

void ptt_set_active_high(bool active_high);
// The pin alone is steady at the idle level of this polarity.
bool ptt_pin_rests(bool active_high);
// PTT is not filtered: the shortest pulse counts as keyed, and so does RF on the pin or at the sense head.
bool ptt_is_keyed(void);
