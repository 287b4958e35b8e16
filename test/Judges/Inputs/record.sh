# Source this. `record NAME BOARD` runs NAME.biplan on NAME.bench, and
# `decode` has sigrok read the wires, a sample each microsecond.
# shellcheck shell=bash disable=SC2154

record() {
  biplanc run "$1.biplan" --bench "$1.bench" --board "$2" --pins a.vcd \
    --time-limit 5000 2> parts.txt || cat parts.txt
}

decode() {
  SAMPLE_NS=${SAMPLE_NS:-1000} sh "$root/test/Peripherals/Inputs/decode.sh" "$@"
}

decode_i2c() {
  case $board in
    pico) decode "$@" sda=4 scl=5 ;;
    *) decode "$@" sda=18 scl=19 ;;
  esac
}
