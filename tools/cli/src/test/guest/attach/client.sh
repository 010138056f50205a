#!/usr/bin/env bash
# The nbd-client command that the server prints. It reads what the case "readme" left.
# shellcheck source=tools/cli/src/test/guest/attach/common.sh
. "${0%/*}/common.sh"

mv /run/readme/disk.img .
serve --socket nbd.sock
eval "$(sed -n 's/.*&& sudo \(nbd-client .*\)/\1/p' server.log)"
e2fsck -fn /dev/nbd0
mount /dev/nbd0 /mnt
[[ $(</mnt/last) == unsynced ]]
cp -r "$tree" /mnt/tree
fstrim /mnt
umount /mnt
mount /dev/nbd0 /mnt
diff -r "$tree" /mnt/tree
umount /mnt
nbd-client -d /dev/nbd0
stop
await not attached
