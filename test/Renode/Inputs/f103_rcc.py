# For Renode's Python 2: an STM32F103's RCC, whose clocks are ready at once.
# flake8: noqa: F821

CR, CFGR, CSR = 0x00, 0x04, 0x24

if request.IsInit:
    registers = {}
elif request.IsWrite:
    registers[request.Offset] = int(request.Value)
else:
    value = registers.get(request.Offset, 0)
    # Each of these bits has a bit that follows it, and how far above it.
    followed, shift = {CR: (0x1010001, 1), CFGR: (3, 2),
                       CSR: (1, 1)}.get(request.Offset, (0, 0))
    request.Value = value & ~(followed << shift) | (value & followed) << shift
