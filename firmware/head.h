// The sense head on A1 to A3: it finds RF, reports readings, and trips the transmitter by itself.
#pragma once
#include "protocol.h"
#include <stdbool.h>
#include <stdint.h>

typedef enum { HEAD_NONE, HEAD_THREE_DIODE, HEAD_COUPLER } HeadKind;
typedef enum { TRIP_NONE, TRIP_GROSS_MISMATCH, TRIP_MISMATCH, TRIP_CURRENT, TRIP_CLIPPED, TRIP_FOREIGN_RF } Trip;

// A share, such as the size of a reflection coefficient, is counted in these parts.
#define WHOLE 10000

// In the order of the command's arguments. README.md gives their meanings.
typedef struct {
  int16_t low_reference, balance, lag_cosine, drop_counts;
  int16_t gross_reflection, slow_reflection, most_current_counts, may_track;
  int16_t kind;
} HeadLimits;
#define HEAD_ARGUMENTS (sizeof(HeadLimits) / sizeof(int16_t))

// Takes up the limits, and any trip, from before the reset.
void head_init(void);
Result head_set_limits(const int32_t *arguments);
void head_clear_trip(void);
void head_take_burst(void);

bool head_is_fitted(void);
bool head_sees_rf(void);
// There has been no RF for long enough that the next is a new transmission.
bool head_is_dark(void);
// The carrier has held its level for a second.
bool head_carrier_is_steady(void);
// The last that was judged, in parts of WHOLE.
int16_t head_reflection(void);
