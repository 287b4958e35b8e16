#!/bin/sh
# Usage: decode.sh DECODER ANNOTATIONS CHANNEL=PIN...
# Has sigrok read a.vcd, with the decoder's channels by their pins' numbers.
decoder=$1 annotations=$2
shift 2
for channel; do
  signal=$(grep -o "[A-Za-z0-9]*_${channel#*=} " a.vcd | tr -d ' ')
  decoder=$decoder:${channel%=*}=$signal
done
sigrok-cli -i a.vcd -I vcd:downsample=20 -P "$decoder" -A "$annotations" |
  cut -d ' ' -f 2- | paste -s -d ,
