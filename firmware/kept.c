// The record is stored twice, each copy with a checksum. The second is written only while the first is whole,
// so a power cut in mid-write leaves either the old record or the new one.
#include "kept.h"
#include "encoding.h"
#include <avr/eeprom.h>
#include <stddef.h>
#include <string.h>

// Change it whenever the record's layout changes.
#define LAYOUT 2
#define COPIES_AT 32

typedef struct {
  Kept kept;
  uint8_t layout;
  uint8_t crc[CRC_BYTES];
} Copy;
#define COPY_BYTES sizeof(Copy)

// Firmware 1.2 stored one record with no checksum, from address 0, and this after it.
static const uint8_t OLD_SIGNATURE[] = {'v', 'b', 0xA5, 1};
#define OLD_RECORD_BYTES offsetof(Kept, ptt_is_wired)

Kept kept;
static Copy copy;
static uint8_t next_byte;
static bool is_wanted, is_writing, has_old_record;

static bool read_copy(uint8_t which) {
  uint8_t crc[CRC_BYTES];
  eeprom_read_block(&copy, (void *)(COPIES_AT + which * COPY_BYTES), COPY_BYTES);
  encode_crc(crc, (uint8_t *)&copy, offsetof(Copy, crc));
  if (copy.layout != LAYOUT || memcmp(crc, copy.crc, CRC_BYTES) != 0) return false;
  kept = copy.kept;
  return true;
}

void kept_load(void) {
  uint8_t signature[sizeof OLD_SIGNATURE];
  eeprom_read_block(signature, (void *)OLD_RECORD_BYTES, sizeof signature);
  has_old_record = memcmp(signature, OLD_SIGNATURE, sizeof signature) == 0;
  if (has_old_record) {
    eeprom_read_block(&kept, 0, OLD_RECORD_BYTES);
    // A torn byte reads 0xFF. The relays rest on the first tap.
    if (kept.tap == 0xFF) kept.tap = 0;
  } else if (!read_copy(0)) {
    Trip torn_trip = copy.kept.trip;
    if (!read_copy(1)) return;
    // An arc can be what reset the board, so a trip counts from its first byte.
    if (kept.trip == TRIP_NONE) kept.trip = torn_trip;
  }
  if (kept.trip > TRIP_FOREIGN_RF) kept.trip = TRIP_GROSS_MISMATCH;
  // This mends a torn copy, and writes nothing if both are whole.
  kept_save();
  kept_advance();
}

void kept_save(void) { is_wanted = true; }

void kept_advance(void) {
  // While the second copy is in mid-write, the first is the only whole one and must wait.
  if (is_wanted && (!is_writing || next_byte < COPY_BYTES)) {
    copy.kept = kept;
    copy.layout = LAYOUT;
    encode_crc(copy.crc, (uint8_t *)&copy, offsetof(Copy, crc));
    next_byte = 0;
    is_wanted = false;
    is_writing = true;
  }
  while (is_writing && eeprom_is_ready()) {
    if (next_byte < 2 * COPY_BYTES) {
      // Only the bytes that differ are written, as each lasts 100,000 writes.
      uint8_t value = ((uint8_t *)&copy)[next_byte < COPY_BYTES ? next_byte : next_byte - COPY_BYTES];
      eeprom_update_byte((uint8_t *)(COPIES_AT + next_byte++), value);
    } else if (has_old_record) {
      eeprom_update_byte((uint8_t *)OLD_RECORD_BYTES, 0xFF);
      has_old_record = false;
    } else is_writing = false;
  }
}

bool kept_is_saving(void) { return is_wanted || is_writing; }
