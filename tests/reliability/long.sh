#!/usr/bin/env bash
# The long form of each proof but fuzzing, after ./run build. It prints docs/reliability.md's rows.
# usage: tests/reliability/long.sh [network|slow_link|churn|file_limits|server_limits|length]...
set -uo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
(($#)) || set -- network slow_link churn file_limits server_limits length

status=0
for proof in "$@"; do
  echo "== $proof"
  if [[ $proof == network ]]; then
    "$here/network.sh" || status=1
  elif [[ $proof == slow_link ]]; then
    for delay_ms in 500 1000; do
      for client in Library Commands Unity Browser; do
        KINELAB_DELAY_MS=$delay_ms "$here/../../build/bin/slow_link_test" --gtest_brief=1 \
          "--gtest_filter=*.$client*" || status=1
      done
    done
  else
    KINELAB_LONG=1 /usr/bin/python3 -B "$here/${proof}_test.py" || status=1
  fi
done
exit "$status"
