//===- GPS.cpp - A GPS receiver that speaks NMEA --------------------------===//
//
// Each second it sends RMC and GGA at 9600 baud. Its clock starts at noon on
// the first of June 2026.
//
//===----------------------------------------------------------------------===//

#include "Bench/Kinds.h"
#include "llvm/Support/Format.h"
#include <cmath>

using namespace llvm;

namespace biplanc::bench {

namespace {
class GPS : public Part {
public:
  explicit GPS(const Placing &At)
      : Part(At), Out(output(At.Wiring[0], Drive::High)) {
    control("latitude", Latitude, -90, 90);
    control("longitude", Longitude, -180, 180);
    control("altitude", Metres, -500, 50'000);
    control("satellites", Satellites, 0, 24).IsWhole = true;
    control("garbled", IsGarbled).IsMinor = true;
  }
  bool needsFineTime() const override { return true; }

private:
  void powerUp() override {
    after(100ms, [this] { report(); });
  }
  std::string sentence(const std::string &Fields) const;
  void report();

  Lead &Out;
  double Latitude = 0, Longitude = 0, Metres = 0, Satellites = 8;
  bool IsGarbled = false;
};
} // namespace

/// Whole degrees, minutes to five places, and the letter of the side.
static std::string spellAngle(double Degrees, unsigned Digits,
                              StringRef Sides) {
  constexpr long PerMinute = 100'000, PerDegree = 60 * PerMinute;
  long Parts = std::lround(std::abs(Degrees) * PerDegree);
  std::string Text;
  raw_string_ostream(Text) << format(
      "%0*ld%02ld.%05ld,%c", Digits, Parts / PerDegree,
      Parts % PerDegree / PerMinute, Parts % PerMinute, Sides[Degrees < 0]);
  return Text;
}

std::string GPS::sentence(const std::string &Fields) const {
  uint8_t Sum = IsGarbled;
  for (char C : Fields)
    Sum ^= C;
  return formatv("${0}*{1:X-2}\r\n", Fields, Sum);
}

void GPS::report() {
  using namespace std::chrono;
  constexpr int64_t Baud = 9600;
  constexpr double FewestForFix = 4;
  sys_seconds Moment = sys_days(2026y / June / 1) + 12h + floor<seconds>(now());
  year_month_day Date(floor<days>(Moment));
  hh_mm_ss OfDay(Moment - floor<days>(Moment));
  std::string Clock = formatv("{0:d2}{1:d2}{2:d2}.00", OfDay.hours().count(),
                              OfDay.minutes().count(), OfDay.seconds().count());
  bool HasFix = Satellites >= FewestForFix;
  std::string Place = HasFix ? spellAngle(Latitude, 2, "NS") + "," +
                                   spellAngle(Longitude, 3, "EW")
                             : ",,,";
  std::string Text =
      sentence(formatv("GPRMC,{0},{1},{2},{3},,{4:d2}{5:d2}{6:d2},,,{7}", Clock,
                       HasFix ? 'A' : 'V', Place, HasFix ? "0.000" : "",
                       unsigned(Date.day()), unsigned(Date.month()),
                       int(Date.year()) % 100, HasFix ? 'A' : 'N')) +
      sentence(formatv("GPGGA,{0},{1},{2},{3:d2},{4},,", Clock, Place,
                       int(HasFix), int(Satellites),
                       HasFix ? formatv("1.01,{0:f1},M,48.0,M", Metres).str()
                              : "99.99,,,,"));

  int64_t Bits = 0;
  bool IsHigh = true;
  for (uint8_t Byte : Text)
    for (unsigned Frame = 0x200 | Byte << 1; Frame; Frame >>= 1, ++Bits)
      if (std::exchange(IsHigh, Frame & 1) != bool(Frame & 1))
        after(Bits * Time(1s) / Baud, [this, IsHigh] { Out.drive(IsHigh); });
  after(1s, [this] { report(); });
}

std::unique_ptr<Part> makeGPS(const Placing &At) {
  return std::make_unique<GPS>(At);
}

} // namespace biplanc::bench
