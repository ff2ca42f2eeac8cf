#include "twi.h"
#include "events.h"
#include "pins.h"
#include <avr/interrupt.h>
#include <util/delay.h>
#include <util/twi.h>

// Slow, for the sake of a long cable to the sensor.
#define CLOCK_HZ 50000
#define TIMEOUT_MS 50
#define GO_ON (_BV(TWINT) | _BV(TWEN) | _BV(TWIE))

static Transfer *volatile transfer;
static volatile uint8_t written, received;
static volatile TwiState state;
static uint8_t ticks_left;

void twi_init(void) {
  TWCR = 0;
  TWBR = (F_CPU / CLOCK_HZ - 16) / 2;
  PORTC |= SDA | SCL;
}

void twi_start(Transfer *next) {
  transfer = next;
  written = received = 0;
  state = TWI_BUSY;
  ticks_left = TICKS(TIMEOUT_MS);
  TWCR = GO_ON | _BV(TWSTA);
}

static void finish(TwiState outcome) {
  TWCR = _BV(TWINT) | _BV(TWEN) | _BV(TWSTO);
  state = outcome;
}

ISR(TWI_vect) {
  Transfer *now = transfer;
  switch (TW_STATUS) {
  case TW_START:
  case TW_REP_START:
    TWDR = now->address << 1 | (written < now->write_count ? TW_WRITE : TW_READ);
    TWCR = GO_ON;
    return;
  case TW_MT_SLA_ACK:
  case TW_MT_DATA_ACK:
    if (written < now->write_count) {
      TWDR = now->bytes[written++];
      TWCR = GO_ON;
    } else if (now->read_count) {
      TWCR = GO_ON | _BV(TWSTA);
    } else {
      finish(TWI_DONE);
    }
    return;
  case TW_MR_DATA_ACK:
    now->bytes[received++] = TWDR;
    // fall through
  case TW_MR_SLA_ACK:
    TWCR = GO_ON | (received + 1 < now->read_count ? _BV(TWEA) : 0);
    return;
  case TW_MR_DATA_NACK:
    now->bytes[received] = TWDR;
    return finish(TWI_DONE);
  case TW_MT_SLA_NACK:
  case TW_MT_DATA_NACK:
  case TW_MR_SLA_NACK:
    return finish(TWI_NO_ANSWER);
  default:
    return finish(TWI_STUCK);
  }
}

// Nine clocks let a sensor that was cut off in mid-byte finish it and let go of SDA.
static void free_bus(void) {
  TWCR = _BV(TWINT);
  for (uint8_t i = 0; i < 9; i++) {
    PORTC &= ~SCL;
    DDRC |= SCL;
    _delay_us(10);
    DDRC &= ~SCL;
    PORTC |= SCL;
    _delay_us(10);
  }
}

TwiState twi_tick(void) {
  TwiState now = state;
  if (now == TWI_BUSY && --ticks_left == 0) now = TWI_STUCK;
  if (now == TWI_STUCK) free_bus();
  return now;
}
