// The I2C master. It runs in an interrupt, so a sensor that holds the bus holds up nothing else.
#pragma once
#include <stdint.h>

#define TWI_MOST_BYTES 16

// Writes from `bytes`, then reads into it. Either count may be zero.
typedef struct {
  uint8_t address, write_count, read_count;
  uint8_t bytes[TWI_MOST_BYTES];
} Transfer;

typedef enum { TWI_BUSY, TWI_DONE, TWI_NO_ANSWER, TWI_STUCK } TwiState;

void twi_init(void);
void twi_start(Transfer *transfer);
// Call on each tick until it is no longer busy.
TwiState twi_tick(void);
