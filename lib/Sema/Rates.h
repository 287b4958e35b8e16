//===- Rates.h - The baud rates of a program's console ----------*- C++ -*-===//

#ifndef BIPLANC_SEMA_RATES_H
#define BIPLANC_SEMA_RATES_H

#include "Basic/Diagnostics.h"
#include "Sema/Program.h"

namespace biplanc::sema {

/// About rates that the board's chip cannot make.
void warnAboutRates(const Program &Checked, const Board &Target,
                    const Options &Opts, Diagnostics &Diags);

struct ListeningRate {
  uint32_t Baud;
  /// The program can use its console at some other rate too.
  bool HasRivals = false;
};

/// The first rate that the program sets and then uses, or else the one that it
/// starts with. The program may have errors, or be empty.
ListeningRate findListeningRate(const Program &Checked, const Board &Target,
                                const Options &Opts);

} // namespace biplanc::sema

#endif
