"""Usage: be_a_drive.py FOLDER [FAILURE]

Does with a folder what a micro:bit does with its drive once it has an image.
"""

import shutil
import sys
import time
from pathlib import Path

drive = Path(sys.argv[1])
image = drive / "firmware.hex"
while not (image.exists() and image.read_text().endswith(":00000001FF\n")):
    time.sleep(0.01)
time.sleep(0.2)
drive.rename("unmounted")
remounted = Path("remounted")
remounted.mkdir()
shutil.copy("unmounted/DETAILS.TXT", remounted)
shutil.rmtree("unmounted")
for failure in sys.argv[2:]:
    (remounted / "FAIL.TXT").write_text(f"error: {failure}\r\ntype: user\r\n")
time.sleep(0.2)
remounted.rename(drive)
