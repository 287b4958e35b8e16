//===- QemuRun.h - One run of an image in QEMU ------------------*- C++ -*-===//
//
// Watchpoints stop the board at each of the runtime's marks. Input is handed
// over only at such a stop, and the time limit is an interrupt, so nothing that
// the board sees depends on how fast this computer is.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_EMULATE_QEMU_QEMURUN_H
#define BIPLANC_EMULATE_QEMU_QEMURUN_H

#include "Emulate/Ending.h"
#include "Emulate/Gdb/GdbServer.h"
#include "Emulate/Qemu/QemuAlarm.h"
#include "Emulate/Qemu/QemuPins.h"

namespace biplanc {

class QemuRun {
public:
  QemuRun(const Board &Target, const QemuMachine &Machine,
          const Firmware &Image, const RunRequest &Request, bench::Bench &Wired)
      : Target(Target), Machine(Machine), Image(Image), Request(Request),
        Wired(Wired), Pins(Machine, Wired), Line(Request.ReportCycles),
        Qemu(Machine, Line), Alarm(Qemu, Machine), Debugger(Qemu.debugger()) {}

  llvm::Expected<ExitStatus> run();

private:
  enum class Tick : uint8_t { Off, On, Paused, Steady };

  // Qemu.cpp
  llvm::Error prepare();
  llvm::Expected<Ending> follow();
  std::optional<Ending> attendWhileRunning();
  std::optional<Ending> serveGdb(GdbServer::Signal Why);
  llvm::Expected<Ending> explainExit();
  uint64_t stackBytesUsed();

  // QemuEEPROM.cpp
  llvm::Error loadEEPROM();
  llvm::Error keepEEPROM();

  // QemuBench.cpp
  llvm::Expected<std::vector<std::string>> optionsForBench();
  llvm::Error startAlarm();
  void tellBench();
  std::optional<Ending> reachTime(uint64_t Us);
  std::optional<Ending> answerAlarm();
  std::optional<Ending> answerDeafBoard();
  void finishBench(const Ending &End);

  // QemuStops.cpp
  std::optional<Ending> handleStop();
  Ending explainUnexpectedInterrupt();
  void stepOverUnmarkedRead();
  void watchPolls(bool On);
  void setTick(Tick State);
  bool inputIsOnItsWay();
  bool sendInput();

  const Board &Target;
  const QemuMachine &Machine;
  const Firmware &Image;
  const RunRequest &Request;
  bench::Bench &Wired;
  const bool HasBench = !Wired.isBare();
  QemuPins Pins;
  Console Line;
  QemuProcess Qemu;
  QemuAlarm Alarm;
  GdbStub &Debugger;
  std::optional<GdbServer> User;
  bool Steps = false;
  bool IsRunning = false;
  /// The time that the alarm is set for, and the last that it can be.
  uint64_t AlarmUs = 0, HorizonUs = 0;
  /// The output since the last stop.
  std::string Unheard;

  bool WatchesPolls = false;
  Tick Ticker = Tick::Off;
  /// Live input is sent as it comes, once the board has first looked for some.
  bool StreamsInput = false;
  /// Whether the board sleeps in `input` with none on its way.
  bool Starved = false;
  unsigned Beats = 0;
};

} // namespace biplanc

#endif
