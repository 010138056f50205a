#!/usr/bin/env bash
# What every case starts with.
set -Eeuo pipefail
trap 'echo "failed at ${BASH_SOURCE[0]##*/}:$LINENO from line ${BASH_LINENO[0]}: $BASH_COMMAND"; cat server.log; dmesg | tail -30' ERR
PATH=$ROOT/tools/cli/src/dist:$PATH
# shellcheck disable=SC2034 # Some files for the cases to copy.
tree=$ROOT/hfsl/src/main

# Starting a program is slow under emulation, so waiting uses builtins: nothing ever arrives here.
mkfifo silence
exec 8<>silence

# Waits for a command to succeed. The limit is only there to end a hang.
await() {
  local deadline=$((SECONDS + 300))
  until "$@"; do
    ((SECONDS < deadline))
    read -rt 0.3 -u 8 || true
  done
}

# Unlike "!", this ends the case if the command succeeds.
not() {
  ! "$@"
}

logged() {
  local log
  read -rd '' log <server.log || true
  [[ $log =~ $1 ]]
}

kernel_logged() {
  dmesg | grep -E "$1" >/dev/null
}

attached() {
  [[ -e /sys/block/nbd0/pid ]]
}

in_flight() {
  grep -q '[1-9]' /sys/block/nbd0/inflight
}

ready_or_gone() {
  logged 'dreamdisk wear' || [[ ! -e /proc/$server ]]
}

await_server() {
  await ready_or_gone
  kill -0 "$server"
}

# Starts a server, which inherits no device that the case holds open. Job control gives it a process group, as in a
# terminal.
start() {
  : >server.log
  set -m
  "$@" >server.log 2>&1 7<&- &
  server=$!
  set +m
}

serve() {
  start dreamdisk serve disk.img "$@"
  await_server
}

stop() {
  kill "$server"
  wait "$server"
}

crash() {
  kill -9 "$server"
  wait "$server" 2>/dev/null || true
}

no_io_errors() {
  not kernel_logged 'I/O error|EXT4-fs error'
}

# Puts one page of random bytes at the start of the device, and in the file "page".
write_page() {
  head -c 4096 /dev/urandom >page
  dd if=page of=/dev/nbd0 bs=4k oflag=direct conv=fsync status=none
}

page_is_there() {
  dd if=/dev/nbd0 bs=4k count=1 iflag=direct status=none | cmp page
}
