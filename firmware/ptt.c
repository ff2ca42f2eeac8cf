#include "ptt.h"
#include "events.h"
#include "pins.h"
#include <avr/interrupt.h>

static volatile uint8_t keyed_level;

void ptt_init(void) {
  PORTD |= INPUTS;
  PCMSK2 = INPUTS;
  PCICR = _BV(PCIE2);
}

void ptt_set_active_high(bool active_high) { keyed_level = active_high ? PTT : 0; }

bool ptt_is_keyed(void) { return (PIND & PTT) == keyed_level || (EVENTS & EVENT_KEYED); }

// The switches share this interrupt, only to have their new state reported.
ISR(PCINT2_vect) {
  if ((PIND & PTT) == keyed_level) {
    PORTB &= ~RELAY;
    EVENTS |= EVENT_KEYED;
  }
  EVENTS |= EVENT_WAKE;
}
