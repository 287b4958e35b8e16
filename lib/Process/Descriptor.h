//===- Descriptor.h - An owned file descriptor ------------------*- C++ -*-===//

#ifndef BIPLANC_PROCESS_DESCRIPTOR_H
#define BIPLANC_PROCESS_DESCRIPTOR_H

#include <unistd.h>
#include <utility>

namespace biplanc {

class Descriptor {
public:
  Descriptor() = default;
  explicit Descriptor(int Number) : Number(Number) {}
  Descriptor(Descriptor &&Other) noexcept { std::swap(Number, Other.Number); }
  Descriptor &operator=(Descriptor &&Other) noexcept {
    std::swap(Number, Other.Number);
    return *this;
  }
  ~Descriptor() {
    if (Number >= 0)
      close(Number);
  }

  int get() const { return Number; }

private:
  int Number = -1;
};

/// A file or port would take the number of a standard stream that is closed.
/// This takes it first, with something that can be neither read nor written.
void reserveClosedStreams();

/// Joins those streams to /dev/null instead.
void silenceClosedStreams();

} // namespace biplanc

#endif
