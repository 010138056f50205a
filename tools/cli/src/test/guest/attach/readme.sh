#!/usr/bin/env bash
# The README's two terminals, as written, and what the server that they start must have done.
# shellcheck source=tools/cli/src/test/guest/attach/common.sh
. "${0%/*}/common.sh"

# shellcheck disable=SC2016
mapfile -t lines < <(sed -n '/^```sh nbd$/,/^```$/{/^```/!p}' "$ROOT/README.md")

# The guest has only root.
sudo() {
  "$@"
}

# Udev opens a device as soon as it is announced, and reads it. Under emulation it comes late, so this does too.
set -m
# shellcheck disable=SC2016
chrt -f 10 bash -c 'udevadm monitor --kernel | while read -r event; do [[ $event != */nbd0* ]] || : </dev/nbd0; done' \
  2>/dev/null &
prober=$!
set +m

cd "$ROOT"
rm -f disk.img
# The checkout is built, but not by its launcher.
touch tools/target/built
eval "start ${lines[0]#sudo }"
await_server
kill -- "-$prober"
eval "$(printf '%s\n' "${lines[@]:1}")" >terminal.log
grep -q "^Health" terminal.log

[[ $(cat /sys/block/nbd0/queue/{logical_block_size,fua,write_cache} | xargs) == '512 1 write back' ]]
[[ $(<"/proc/$server/oom_score_adj") == -900 ]]

# PR_SET_IO_FLUSHER sets PF_MEMALLOC_NOIO and PF_LOCAL_THROTTLE, in the ninth field.
flusher=$((0x80000 | 0x100000)) threads=0
while read -r _ name _ _ _ _ _ _ flags _; do
  (((flags & flusher) == flusher)) || { echo "$name is no I/O flusher" && false; }
  threads=$((threads + 1))
done < <(grep -h '^[0-9]* (nbd-' "/proc/$server"/task/*/stat)
((threads >= 2))

echo unsynced >/mnt/last
# Ctrl-C.
kill -INT -- "-$server"
wait "$server"
not mountpoint -q /mnt
not attached
no_io_errors
mv disk.img /run/readme/
