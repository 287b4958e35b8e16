# For Renode's Python 2: drives a machine's pins, and logs them and its console.
# flake8: noqa: F821

from Antmicro.Renode.Time import TimeInterval

logs = []


class CycleCount:
    """Counts as Arm's manuals do, for memory with no wait states.

    A branch that is taken has 3 cycles, a load 2, and a store 2 on a Cortex-M0.
    """

    def __init__(self, cpu):
        self.cpu, self.cycles, self.next = cpu, 0, 0
        self.store_cycles = 2 if cpu.Model == "cortex-m0" else 1
        cpu.MaximumBlockSize = 1
        cpu.SetHookAtBlockBegin(self.step)

    def step(self, address, _):
        code = self.cpu.Bus.ReadWord(address)
        is_wide = code >= 0xE800
        is_load = (code & 0xFE10 == 0xF810 if is_wide
                   else 0x4800 <= code < 0xA000 and code & 0x800)
        self.cycles += 2 if address != self.next else 0
        self.cycles += (2 if is_load else
                        self.store_cycles if 0x5000 <= code < 0xA000 else 1)
        self.next = address + (4 if is_wide else 2)

    def nanoseconds(self):
        return self.cycles * 1000 // self.cpu.PerformanceInMips


def attach(name, pins, settings, counts_cycles):
    machine = monitor.Machine
    cpu = machine["sysbus.cpu"]
    log, output = open(name + ".pins", "w"), open(name + ".out", "wb")
    logs.extend([log, output])
    count = CycleCount(cpu) if counts_cycles else None

    def watch(number, port, bit):
        def note(level):
            if cpu.OnPossessedThread:
                cpu.SyncTime()
            ns = (count.nanoseconds() if count
                  else machine.ElapsedVirtualTime.TimeElapsed.Ticks)
            log.write("%d %d %d\n" % (ns, number, level))
        machine["sysbus." + port].Connections[bit].AddStateChangedHook(note)

    def drive(us, port, bit, level):
        machine.ScheduleAction(
            TimeInterval.FromMicroseconds(us),
            lambda _: machine["sysbus." + port].OnGPIO(bit, level))

    for number, (port, bit) in pins.items():
        watch(number, port, bit)
    for us, number, level in settings:
        drive(max(us, 1), pins[number][0], pins[number][1], bool(level))
    machine["sysbus.console"].CharReceived += lambda c: output.write(chr(c))


def answer(name, uart, text):
    """Logs what a UART sends. After each line, it is sent the text."""
    machine = monitor.Machine
    device, log = machine["sysbus." + uart], open(name + "." + uart, "wb")
    logs.append(log)

    def send(index):
        machine.ScheduleAction(
            TimeInterval.FromMicroseconds((index + 1) * 10**7
                                          // int(device.BaudRate)),
            lambda _: device.WriteChar(ord(text[index])))

    def note(byte):
        log.write(chr(byte))
        if byte == 10:
            log.write("at %d baud\n" % device.BaudRate)
            for index in range(len(text)):
                send(index)

    device.CharReceived += note


def detach():
    while logs:
        logs.pop().close()
