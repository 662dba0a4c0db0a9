#!/usr/bin/env bash
# The benchmark must feed each decoder properly: checks its error counts, never its times.
set -euo pipefail
cd "$(dirname "$0")/.."

# Block error rates of rm:64:57 at 4 dB: about 0.12 for SC, 0.064 for ML.
build/peer budget --code rm:64:57 --ebn0 4 --frames 20000 --list 2 --repeats 1 | awk '
    /^gr-fec SC/ { sc = $4 }
    /^gr-fec list 8/ { list = $5 }
    /default/ { ours = $5 }
    END {
        print "block error rates: SC " sc ", list 8 " list ", polarssd " ours
        exit !(0.053 < ours && ours < 0.075 && ours < list && list < sc && sc < 0.15)
    }'
build/peer scale headline contest others calls linear ldpc soft noise worst --frames 10 --repeats 1 |
    grep -F 'nr-bch:864:32'
