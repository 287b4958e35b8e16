//===- Remote.cpp - An infrared receiver, and a remote that sends NEC -----===//
//
// The receiver's output is low for as long as it sees the carrier.
//
//===----------------------------------------------------------------------===//

#include "Bench/Kinds.h"

using namespace llvm;

namespace biplanc::bench {

static constexpr Time Unit = 562500ns, BetweenFrames = 108ms;
/// It lets a board that has just been switched on get ready.
static constexpr Time Reaction = 5ms;

namespace {
class Remote : public Part {
public:
  explicit Remote(const Placing &At);

private:
  void powerUp() override {
    Waiting.clear();
    IsSending = false;
  }
  void sendNext();

  Lead &Out;
  /// Each as its 32 bits go out, from the lowest.
  std::deque<uint32_t> Waiting;
  bool IsSending = false, IsHeld = false, IsGarbled = false;
};
} // namespace

Remote::Remote(const Placing &At)
    : Part(At), Out(output(At.Wiring[0], Drive::PullUp)) {
  action("send", 0, 0xFFFFFF, [this](double Value) {
    auto Code = uint32_t(Value);
    uint32_t Address = Code >> 8, Command = Code & UINT8_MAX;
    // An address of 16 bits takes the place of one and its inverse.
    if (Address <= UINT8_MAX)
      Address |= (Address ^ UINT8_MAX) << 8;
    Waiting.push_back(Address | Command << 16 | (~Command ^ IsGarbled) << 24);
    if (!IsSending)
      sendNext();
  });
  control("held", IsHeld);
  control("garbled", IsGarbled).IsMinor = true;
}

void Remote::sendNext() {
  IsSending = isConnected() && (IsHeld || !Waiting.empty());
  if (!IsSending)
    return;
  std::vector<Time> Lengths = {16 * Unit, (Waiting.empty() ? 4 : 8) * Unit,
                               Unit};
  if (!Waiting.empty()) {
    for (unsigned Bit : seq(32U))
      Lengths.insert(Lengths.end(),
                     {(Waiting.front() >> Bit & 1 ? 3 : 1) * Unit, Unit});
    Waiting.pop_front();
  }
  play(Out, Reaction, Lengths);
  after(BetweenFrames, [this] { sendNext(); });
}

std::unique_ptr<Part> makeRemote(const Placing &At) {
  return std::make_unique<Remote>(At);
}

} // namespace biplanc::bench
