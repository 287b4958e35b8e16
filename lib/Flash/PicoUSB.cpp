//===- PicoUSB.cpp - A running Pico's own USB port ------------------------===//

#include "Flash/PicoUSB.h"
#include "Flash/Ports.h"
#include "Flash/SerialPort.h"
#include "llvm/Support/raw_ostream.h"
#include <sys/ioctl.h>
#include <thread>
#include <unistd.h>

using namespace llvm;
using namespace std::chrono_literals;

namespace biplanc {

static constexpr auto TimeToMount = 15s;
static constexpr auto TimeToStart = 5s;

static void await(std::chrono::seconds Limit, function_ref<bool()> IsDone) {
  auto End = std::chrono::steady_clock::now() + Limit;
  while (!IsDone() && std::chrono::steady_clock::now() < End)
    std::this_thread::sleep_for(50ms);
}

static Error askForBootloader(const std::string &Path) {
  Expected<SerialPort> Port = SerialPort::open(Path, BootloaderBaud);
  if (!Port)
    return Port.takeError();
  // Closing drops this line too, but not while a monitor has the port open.
  int Lines = TIOCM_DTR;
  ioctl(Port->descriptor(), TIOCMBIC, &Lines);
  return Error::success();
}

Expected<std::string> restartAsDrive(const Board &Target,
                                     const std::string &Port) {
  errs() << "restarting the board on " << Port << " as a drive\n";
  if (Error Failure = askForBootloader(Port))
    return Failure;
  await(TimeToMount, [&] { return !listDrives(Target).empty(); });
  if (listDrives(Target).empty() && !isPicoPort(Port))
    return createStringError("the board has restarted, but its drive " +
                             Target.Flashing.DriveLabel +
                             " was not mounted; mount it, and flash again");
  return findDrive(Target);
}

std::string awaitPicoPort(ArrayRef<std::string> Others) {
  std::string New;
  await(TimeToStart, [&] {
    for (const std::string &Port : listPicoPorts())
      if (!is_contained(Others, Port))
        New = Port;
    // udev gives a port its group a moment after it appears.
    return !New.empty() && access(New.c_str(), R_OK | W_OK) == 0;
  });
  return New;
}

} // namespace biplanc
