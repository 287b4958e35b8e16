// How much a program can have at one time. biplanc reads this file too.

#ifndef BIPLANC_RUNTIME_CAPACITIES_H
#define BIPLANC_RUNTIME_CAPACITIES_H

// The pins that pulse.
#define MOST_TRAINS 8

// A chip's own UARTs, with the console's, and the serial ports in software.
#define MOST_UARTS 6
#define MOST_SOFTWARE_PORTS 2
#define MOST_PORTS (MOST_UARTS + MOST_SOFTWARE_PORTS)

#endif
