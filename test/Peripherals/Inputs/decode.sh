#!/bin/sh
# Usage: decode.sh DECODER[,STACKED] ANNOTATIONS CHANNEL=PIN...
# Has sigrok read a.vcd, with the decoder's channels by their pins' numbers.
# $SAMPLE_NS makes a long recording quicker to read.
decoder=${1%%,*} annotations=$2
stacked=${1#"$decoder"}
shift 2
for channel; do
  signal=$(grep -o "[A-Za-z0-9]*_${channel#*=} " a.vcd | tr -d ' ')
  decoder=$decoder:${channel%=*}=$signal
done
sigrok-cli -i a.vcd -I "vcd:downsample=${SAMPLE_NS:-20}" -P "$decoder$stacked" \
  -A "$annotations" | cut -d ' ' -f 2- | paste -s -d ,
