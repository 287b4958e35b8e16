//===- Accelerometer.h - What the accelerometers share ----------*- C++ -*-===//

#ifndef BIPLANC_BENCH_PARTS_ACCELEROMETER_H
#define BIPLANC_BENCH_PARTS_ACCELEROMETER_H

#include "Bench/I2C.h"
#include <cmath>

namespace biplanc::bench {

/// Its controls are in g, along the chip's own axes. It starts lying flat.
class Accelerometer : public RegisterTarget {
public:
  /// The readings stand still during a transfer.
  bool begin(bool IsRead) override {
    sample();
    return RegisterTarget::begin(IsRead);
  }

protected:
  explicit Accelerometer(const Placing &At) : RegisterTarget(At) {
    constexpr double MostG = 16;
    for (auto [Label, Value] : llvm::zip(std::array{"x", "y", "z"}, Gs))
      control(Label, Value, -MostG, MostG);
  }

  virtual void sample() = 0;

  /// \p Share of the full scale in the upper \p Bits of 16.
  static uint16_t digitise(double Share, unsigned Bits = 16) {
    long Full = 1L << (Bits - 1);
    return std::clamp(std::lround(Share * double(Full)), -Full, Full - 1) *
           (1L << (16 - Bits));
  }

  std::array<double, 3> Gs = {0, 0, 1};
};

} // namespace biplanc::bench

#endif
