// The watchdog interrupts first and resets second. The old Nano bootloader never gets out of a watchdog
// reset, so a stuck main loop is restarted from the interrupt. Only a hang with interrupts off comes to the
// reset, and such a bootloader then leaves the pins floating, which is the safe state.
#include "watchdog.h"
#include "events.h"
#include "pins.h"
#include <avr/interrupt.h>
#include <avr/wdt.h>
#include <stdbool.h>

#define INTERRUPT_THEN_RESET_500_MS (_BV(WDIE) | _BV(WDE) | _BV(WDP2) | _BV(WDP0))

static volatile bool fed;

void watchdog_init(void) {
  MCUSR = 0;
  wdt_reset();
  WDTCSR = _BV(WDCE) | _BV(WDE);
  WDTCSR = INTERRUPT_THEN_RESET_500_MS;
}

void watchdog_feed(void) { fed = true; }

ISR(WDT_vect) {
  if (!fed) {
    outputs_make_safe();
    __asm__ volatile("jmp 0");
  }
  fed = false;
  WDTCSR = INTERRUPT_THEN_RESET_500_MS;
  EVENTS |= EVENT_WAKE;
}
