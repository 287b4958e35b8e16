// The serial port, which is the console until the program opens one.

#include "host/input.h"
#include "host/line.h"
#include <fcntl.h>
#include <limits.h>
#include <unistd.h>

static FILE *port;
static char port_name[PATH_MAX];
static byte_reader port_input;

int8_t hal_serial_open(const char *name, uint32_t baud) {
  hal_serial_close();
  // Without O_NONBLOCK, opening would wait for a modem's carrier.
  int descriptor = open(name, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0)
    return -1;
  // Writes wait for room.
  if (line_configure(descriptor, baud) && fcntl(descriptor, F_SETFL, 0) == 0)
    port = fdopen(descriptor, "w");
  if (!port) {
    close(descriptor);
    return -1;
  }
  snprintf(port_name, sizeof port_name, "%s", name);
  port_input = (byte_reader){.descriptor = descriptor};
  return 1;
}

void host_end_redirect(void) {
  output_to_console();
  if (port && !write_out(port))
    fail_with_errno(port_name);
}

void hal_serial_close(void) {
  if (!port)
    return;
  // This is tcdrain().
  ioctl(fileno(port), TCSBRK, 1);
  fclose(port);
  port = NULL;
}

void host_redirect_to_serial(void) {
  if (port)
    output_redirect(port, port_name);
}

bool host_serial_available(void) {
  return port ? reader_fill(&port_input, false) : hal_console_available();
}

int16_t host_serial_poll(void) {
  return port ? reader_take(&port_input, false) : hal_console_poll();
}
