#!/usr/bin/env bash
# A drive that wears out while it is attached can still be read after a restart.
# shellcheck source=tools/cli/src/test/guest/attach/common.sh
. "${0%/*}/common.sh"

cp "$OUT/worn.img" disk.img
serve --attach
write_page
head -c 15M /dev/urandom >data
await not dd if=data of=/dev/nbd0 bs=1M seek=1 oflag=direct status=none

exec 7</dev/nbd0
# The flush puts the last retired block on record.
sync /dev/nbd0 || true
crash
# The user's command gets no part in the server's shield.
# shellcheck disable=SC2016
start dreamdisk serve disk.img --attach --run \
  'cat /proc/self/oom_score_adj >adjustment; dd if=$device of=back bs=4k count=1 iflag=direct'
await logged 'has worn out'
await logged 'took back'
exec 7<&-
wait "$server"
cmp page back
[[ $(<adjustment) == 0 ]]
await not attached
