"""Usage: compare_rates.py BOARD [CLOCK]

Has a board's runtime find the rates at which `serial open` changes its answer.
biplanc has to foretell the answer on both sides of each, and in between.
"""

import json
import re
import subprocess
import sys
from pathlib import Path

WARNINGS_SHOWN = 20

SEARCH = """
@low = 20
while @low < 30000000
  @next = @low + @low / 16
  @answer = try(@low)
  show(@low, @answer)
  if try(@next) != @answer
    @high = @next
    while @high - @low > 1
      @middle = (@low + @high) / 2
      if try(@middle) == @answer @low = @middle else @high = @middle end
    next
    show(@low, @answer)
    show(@high, -@answer)
  end
  @low = @next
next
function try($baud) return serial open "", $baud done
function show($baud, $answer)
  for #n = 0 to 2 try(@usual[#n]) next
  print $baud, " ", $answer, "\\n"
done
array @usual = [9600, 115200]
"""


def biplanc(command: str, program: str) -> subprocess.CompletedProcess[str]:
    Path("a.biplan").write_text(program)
    run = subprocess.run(["biplanc", command, "a.biplan", "--board", "b.json"],
                         capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stderr
    return run


board = {"inherits": sys.argv[1]} | {"clock": hz for hz in sys.argv[2:]}
Path("b.json").write_text(json.dumps(board))
answers = [line.split() for line in biplanc("run", SEARCH).stdout.splitlines()]
assert {answer for _, answer in answers} == {"1", "-1"}
for first in range(0, len(answers), WARNINGS_SHOWN):
    some = answers[first:first + WARNINGS_SHOWN]
    said = biplanc("check", "".join(f'serial open "", {baud}\n'
                                    for baud, _ in some)).stderr
    foretold = re.findall(r"cannot make (\d+) baud, so this fails", said)
    refused = [baud for baud, answer in some if answer == "-1"]
    assert foretold == refused, (foretold, refused)
print("agreed")
