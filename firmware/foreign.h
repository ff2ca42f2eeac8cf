// Tells another station's RF, which comes down the feeder, from our own. It needs a PTT line that is wired.
#pragma once
#include <stdbool.h>
#include <stdint.h>

// Call after each burst. True if a fault that was excused has proved not to be foreign RF after all.
bool foreign_watch(uint16_t level, bool has_rf, bool is_dark);
// Whether a fault at this level may pass without a trip. It may raise the inhibit, to see if the RF goes on.
bool foreign_excuses(uint16_t level);
void foreign_forget(void);
bool foreign_holds_inhibit(void);
// There is RF at the head, and PTT is idle.
bool foreign_is_present(void);
