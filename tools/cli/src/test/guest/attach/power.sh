#!/usr/bin/env bash
# A power cut kills the device under a mounted filesystem, and it comes back as the manual says.
# shellcheck source=tools/cli/src/test/guest/attach/common.sh
. "${0%/*}/common.sh"

serve --profile emmc --size 16M --attach --attach-by "${ATTACH_BY:-netlink}"
mkfs.ext4 -q /dev/nbd0
mount /dev/nbd0 /mnt
head -c 64K /dev/urandom >data
dd if=data of=/mnt/synced conv=fsync status=none

dreamdisk fault disk.img power-cut >cut.log
await logged 'has lost power'
not dd if=/mnt/synced of=/dev/null bs=4k iflag=direct status=none 2>/dev/null
not dd if=data of=/mnt/later conv=fsync status=none 2>/dev/null
not logged 'is back|sending its requests again'

# shellcheck disable=SC2016
bash -ec "$(sed -n '/^```sh nbd$/,/^```$/{/^```/!p}' "$ROOT/docs/reference/faults.md")"
cmp data /mnt/synced
dd if=data of=/mnt/later conv=fsync status=none
stop
not mountpoint -q /mnt
await not attached
