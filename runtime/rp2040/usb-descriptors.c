// How the board describes itself to a USB host.

#include "rp2040/usb.h"

enum {
  DEVICE = 1,
  CONFIGURATION = 2,
  STRING = 3,
  INTERFACE = 4,
  ENDPOINT = 5,
  ASSOCIATION = 11,
  CLASS_INTERFACE = 0x24,
};
enum { COMMUNICATIONS = 2, ABSTRACT_CONTROL = 2, COMMUNICATIONS_DATA = 10 };
enum { LANGUAGES, PRODUCT_NAME };
enum { CONFIGURATION_LENGTH = 75 };

#define WORD(value) (value) % 256, (value) / 256

// clang-format off
static const uint8_t device[] = {
    18, DEVICE, WORD(0x0200),
    // Its class is left to an association of interfaces.
    0xEF, 2, 1, PACKET_SIZE,
    // Raspberry Pi's numbers for an RP2040's serial port, which
    // lib/Flash/Ports.cpp looks for, and the release.
    WORD(0x2E8A), WORD(0x000A), WORD(0x0100),
    // No maker's name and no serial number, and one configuration.
    0, PRODUCT_NAME, 0, 1};

static const uint8_t configuration[] = {
    // It takes up to 250 mA from the bus.
    9, CONFIGURATION, WORD(CONFIGURATION_LENGTH), INTERFACES, THE_CONFIGURATION,
        0, 0x80, 250 / 2,
    8, ASSOCIATION, CONTROL_INTERFACE, INTERFACES, COMMUNICATIONS,
        ABSTRACT_CONTROL, 0, 0,

    9, INTERFACE, CONTROL_INTERFACE, 0, 1, COMMUNICATIONS, ABSTRACT_CONTROL, 0, 0,
    // The header, with the class's release.
    5, CLASS_INTERFACE, 0, WORD(0x0120),
    // It manages no calls.
    5, CLASS_INTERFACE, 1, 0, DATA_INTERFACE,
    // It takes the requests for the line's coding and state.
    4, CLASS_INTERFACE, 2, 2,
    // The union of the two interfaces.
    5, CLASS_INTERFACE, 6, CONTROL_INTERFACE, DATA_INTERFACE,
    7, ENDPOINT, ADDRESS_OF_PIPE(NOTICE_IN), INTERRUPT, WORD(16), 255,

    9, INTERFACE, DATA_INTERFACE, 0, 2, COMMUNICATIONS_DATA, 0, 0, 0,
    7, ENDPOINT, ADDRESS_OF_PIPE(DATA_OUT), BULK, WORD(PACKET_SIZE), 0,
    7, ENDPOINT, ADDRESS_OF_PIPE(DATA_IN), BULK, WORD(PACKET_SIZE), 0};

static const uint8_t american_english[] = {4, STRING, WORD(0x0409)};
static const uint8_t product_name[] = {
    14, STRING, 'B', 0, 'I', 0, 'P', 0, 'L', 0, 'A', 0, 'N', 0};
// clang-format on

_Static_assert(sizeof configuration == CONFIGURATION_LENGTH, "");
_Static_assert(sizeof configuration % PACKET_SIZE,
               "a reply that fills its last packet needs an empty one too");

uint8_t find_descriptor(uint16_t which, const uint8_t **bytes) {
  switch (which) {
  case DEVICE << 8:
    *bytes = device;
    return sizeof device;
  case CONFIGURATION << 8:
    *bytes = configuration;
    return sizeof configuration;
  case STRING << 8 | LANGUAGES:
    *bytes = american_english;
    return sizeof american_english;
  case STRING << 8 | PRODUCT_NAME:
    *bytes = product_name;
    return sizeof product_name;
  default:
    return 0;
  }
}
