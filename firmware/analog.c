#include "analog.h"
#include "events.h"
#include "protocol.h"
#include "uart.h"

#define CHANNEL_COUNT 4
#define CHANNEL_BITS 0x0F
#define REFERENCE_5_V _BV(REFS0)
#define REFERENCE_1_1_V (_BV(REFS1) | _BV(REFS0))
#define ADC_ON_AT_125_KHZ (_BV(ADEN) | _BV(ADPS2) | _BV(ADPS1) | _BV(ADPS0))
// The capacitor on the AREF pin is slow to follow a change of reference.
#define REFERENCE_SETTLE_MS 50

static bool active;
static uint8_t ticks_to_skip = TICKS(REFERENCE_SETTLE_MS);

void analog_init(void) {
  ADMUX = REFERENCE_5_V;
  ADCSRA = ADC_ON_AT_125_KHZ;
  DIDR0 = _BV(CHANNEL_COUNT) - 1;
}

void analog_use_low_reference(bool low) {
  uint8_t selection = (ADMUX & CHANNEL_BITS) | (low ? REFERENCE_1_1_V : REFERENCE_5_V);
  if (selection != ADMUX) ticks_to_skip = TICKS(REFERENCE_SETTLE_MS);
  ADMUX = selection;
}

void analog_report(uint8_t channel, bool on) {
  if (channel >= CHANNEL_COUNT) return;
  if (on) {
    ADMUX = (ADMUX & ~CHANNEL_BITS) | channel;
    // The result in hand is another channel's, and the next may hold some of its charge.
    if (ticks_to_skip < 2) ticks_to_skip = 2;
  }
  if (channel == (ADMUX & CHANNEL_BITS)) active = on;
}

void analog_stop(void) { active = false; }

// Sends the conversion begun on the tick before, so that nothing waits for one.
void analog_tick(void) {
  if (!active) return;
  uint16_t count = ADC;
  ADCSRA = ADC_ON_AT_125_KHZ | _BV(ADSC);
  if (ticks_to_skip > 0) {
    ticks_to_skip--;
    return;
  }
  uint8_t message[] = {ANALOG_MESSAGE | (ADMUX & CHANNEL_BITS), count & 0x7F, count >> 7};
  uart_send(message, sizeof message);
}

bool analog_is_active(void) { return active; }
