#!/usr/bin/env bash
# The older interface, with partitions, XFS and raw I/O, on a TLC chip.
# shellcheck source=tools/cli/src/test/guest/attach/common.sh
. "${0%/*}/common.sh"

serve --size 400M --set chip=tlc-ct --attach --attach-by ioctl
[[ ! -e /sys/block/nbd0/backend ]]
write_page

# Ctrl-Z and fg, and then the stop that no process can catch.
for signal in TSTP STOP; do
  kill "-$signal" -- "-$server"
  sleep 1
  kill -CONT -- "-$server"
  page_is_there
done

blkdiscard -f /dev/nbd0
cmp -n 8M /dev/nbd0 /dev/zero
# The lock keeps udev from reading the table again, which would remove the partitions for a moment.
printf ',320M\n,\n' | sfdisk -q --lock /dev/nbd0
udevadm settle
mkfs.xfs -q /dev/nbd0p1
mount /dev/nbd0p1 /mnt
cp -r "$tree" /mnt/tree
umount /mnt
fio --name=verify --filename=/dev/nbd0p2 --direct=1 --ioengine=libaio --iodepth=16 --rw=randwrite --bsrange=512-128k \
  --size=8M --verify=crc32c --minimal >/dev/null
xfs_repair -n /dev/nbd0p1 2>/dev/null
mount /dev/nbd0p1 /mnt
diff -r "$tree" /mnt/tree

# This device cannot wait for a next server, so a raw user is cut off, but not silently nor with its writes unsynced.
exec 7<>/dev/nbd0p2
echo 'left in the cache' >&7
kill -INT -- "-$server"
wait "$server"
logged 'synced and cut off'
not mountpoint -q /mnt
exec 7<&-
await not attached
cp --sparse=always disk.img "$OUT/ioctl.img"
