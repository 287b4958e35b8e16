# For Renode's Python 2: drives a machine's pins, and logs them and its console.
# flake8: noqa: F821

from Antmicro.Renode.Time import TimeInterval

logs = []


def attach(name, pins, settings):
    machine = monitor.Machine
    cpu = machine["sysbus.cpu"]
    log, output = open(name + ".pins", "w"), open(name + ".out", "wb")
    logs.extend([log, output])

    def watch(number, port, bit):
        def note(level):
            if cpu.OnPossessedThread:
                cpu.SyncTime()
            ns = machine.ElapsedVirtualTime.TimeElapsed.Ticks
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


def detach():
    while logs:
        logs.pop().close()
