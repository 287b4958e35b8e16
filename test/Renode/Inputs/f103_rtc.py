# For Renode's Python 2: an STM32F103's RTC, on an LSI that is 10% fast.
# flake8: noqa: F821

CRL, PRLH, PRLL, CNTH, CNTL, ALRH, ALRL = 4, 8, 0xC, 0x18, 0x1C, 0x20, 0x24
ALRF, RSF, CNF, RTOFF = 2, 8, 16, 32
LSI_HZ, ALARM_LINE = 44000, 17

if request.IsInit:
    from Antmicro.Renode.Time import TimeInterval

    registers = {CRL: 0, PRLL: 0x8000, ALRH: 0xFFFF, ALRL: 0xFFFF}

    def seconds():
        machine = self.GetMachine()
        machine["sysbus.cpu"].SyncTime()
        return machine.ElapsedVirtualTime.TimeElapsed.TotalSeconds

    def tick():
        return (registers[PRLL] + 1.0) / LSI_HZ

    def alarm():
        return registers[ALRH] << 16 | registers[ALRL]

    def raise_flag(level):
        self.GetMachine()["sysbus.exti"].OnGPIO(ALARM_LINE, level)

    # It rings as the count leaves the alarm's value.
    def set_alarm(count):
        wait = (count + 1) * tick() - seconds()
        if 0 < wait < 1000:
            self.GetMachine().ScheduleAction(
                TimeInterval.FromMicroseconds(int(wait * 1e6)),
                lambda _: count == alarm() and raise_flag(True))
elif request.IsRead:
    count = int(seconds() / tick())
    request.Value = {CRL: RSF | RTOFF, CNTH: count >> 16,
                     CNTL: count & 0xFFFF}.get(request.Offset, 0)
elif request.Offset == CRL:
    if registers[CRL] & CNF and not request.Value & CNF:
        set_alarm(alarm())
    if not request.Value & ALRF:
        raise_flag(False)
    registers[CRL] = int(request.Value)
elif registers[CRL] & CNF:
    registers[request.Offset] = int(request.Value)
