// variobench controller: a motor, relays and sensors behind Firmata, on an ATmega328P.
// Nothing in the main loop waits, so no message or sensor can hold up the safety rules.
#include "analog.h"
#include "checked.h"
#include "events.h"
#include "firmata.h"
#include "foreign.h"
#include "head.h"
#include "i2c.h"
#include "identity.h"
#include "inputs.h"
#include "kept.h"
#include "motion.h"
#include "pins.h"
#include "relay.h"
#include "status.h"
#include "steps.h"
#include "taps.h"
#include "ticks.h"
#include "tracking.h"
#include "two_way.h"
#include "uart.h"
#include "watchdog.h"
#include <avr/interrupt.h>
#include <avr/sleep.h>

static uint8_t sleep_until_events(void) {
  cli();
  while (!EVENTS) {
    // The instruction after sei runs before any interrupt, so none can slip in unseen.
    sei();
    sleep_cpu();
    cli();
  }
  uint8_t events = EVENTS;
  EVENTS = 0;
  sei();
  return events;
}

// False if it has only counted time, as most ticks do.
static bool tick(void) {
  bool changed = taps_are_active() || i2c_is_active() || kept_is_saving();
  if (checked_host_fell_silent()) {
    changed = true;
    checked_stop_all(END_SILENCE);
    analog_stop();
  }
  changed |= relay_tick();
  changed |= motion_tick();
  taps_tick();
  analog_tick();
  i2c_tick();
  return changed;
}

static void stop_motor(MoveEnd why) {
  motion_stop(why);
  two_way_stop(why);
}

static void take_burst(void) {
  head_take_burst();
  MoveEnd end = tracking_watch();
  if (end != END_NONE) stop_motor(end);
}

// Lowers the inhibit and stops the timer once nothing needs them. Each part raises the inhibit for itself.
static void release_what_is_idle(void) {
  bool active = relay_is_active() || motion_is_active() || two_way_is_active() || taps_are_active();
  if (!active && !checked_holds_inhibit() && !kept_forbids_rf() && !foreign_holds_inhibit()) PORTB &= ~INHIBIT;
  bool needs_ticks = active || relay_is_armed() || motion_is_armed() || two_way_is_armed() || taps_are_armed() ||
                     analog_is_active() || i2c_is_active() || kept_is_saving() || checked_awaits_host();
  ticks_set_pace(head_is_fitted() || two_way_is_active() ? PACE_MILLISECONDS : needs_ticks ? PACE_TICKS : PACE_STOPPED);
  ONLY_WATCHING = head_is_fitted() && !needs_ticks && head_is_dark();
}

int main(void) {
  outputs_make_safe();
  watchdog_init();
  EVENTS = EVENT_WAKE;
  steps_init();
  inputs_init();
  ticks_init();
  uart_init();
  analog_init();
  i2c_init();
  kept_load();
  ptt_set_active_high(kept.ptt_active_high);
  head_init();
  taps_init();
  set_sleep_mode(SLEEP_MODE_IDLE);
  sleep_enable();
  sei();
  identity_send_version();
  identity_send_firmware();

  for (;;) {
    uint8_t events = sleep_until_events();
    watchdog_feed();
    if (events & EVENT_BURST) take_burst();
    // RF that the burst has just found must stop things before a tick can move them on.
    if ((events | EVENTS) & EVENT_KEYED) checked_stop_all(END_TRANSMITTING);
    if (inputs_with_rf()) stop_motor(END_RF_ON_PIN);
    bool changed = events & ~(EVENT_TICK | EVENT_BYTE);
    if (events & EVENT_TICK) changed |= tick();
    if (uart_has_input()) changed |= firmata_receive(uart_read());
    if (uart_has_input()) EVENTS |= EVENT_BYTE;
    if (!changed) continue;

    if (two_way_is_active()) two_way_advance();
    if (kept_is_saving()) kept_advance();
    release_what_is_idle();
    status_report_changes(checked_is_set_up());
  }
}
