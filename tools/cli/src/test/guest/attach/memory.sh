#!/usr/bin/env bash
# More buffered writes than the 155 MiB of memory that is left can hold. The image is on a disk.
# shellcheck source=tools/cli/src/test/guest/attach/common.sh
. "${0%/*}/common.sh"

mkdir disk ballast
mkfs.ext4 -q -E nodiscard,lazy_journal_init=1 /dev/vda 1G
mount -o noinit_itable /dev/vda disk
mount -t tmpfs -o size=100% tmpfs ballast
start dreamdisk serve disk/disk.img --size 256M --attach
await_server
mkfs.ext4 -q -m 0 /dev/nbd0
mount /dev/nbd0 /mnt

available_kib=$(awk '$1 == "MemAvailable:" { print $2 }' /proc/meminfo)
fallocate -l "$((available_kib - 155 * 1024))K" ballast/file
fio --name=buffered --directory=/mnt --rw=write --bs=1M --size=192M --end_fsync=1 --verify=pattern \
  --verify_pattern=%o --verify_interval=4k --minimal >/dev/null
umount ballast

stop
not kernel_logged 'Out of memory'
no_io_errors
umount disk
