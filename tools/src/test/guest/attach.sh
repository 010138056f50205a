#!/usr/bin/env bash
# Runs in the guest, from the top of the checkout.
set -euo pipefail
trap 'echo "failed at line $LINENO"; cat /run/server.log; dmesg | tail -20' ERR
root=$PWD tree=$PWD/hfsl/src
export DREAMDISK_LIB=$root/tools/target/lib
# Under emulation the optimising compiler costs more than it gains.
export DREAMDISK_JAVA_OPTS=-XX:TieredStopAtLevel=1
dreamdisk=$root/tools/src/dist/dreamdisk
cd /run
ln -s "$dreamdisk" .
modprobe -a ext4 xfs

serve() {
  : >server.log
  "$dreamdisk" serve disk.img --size 400M "$@" >server.log 2>&1 &
  server=$!
  until grep -q 'dreamdisk wear' server.log; do
    kill -0 "$server"
    sleep 0.2
  done
}

stop() {
  kill "$server"
  wait "$server"
}

# The README's commands for the second terminal.
readme() {
  sudo() { "$@"; }
  eval "$(grep -E '^sudo (mkfs|mount|fio|./dreamdisk wear)' "$root/README.md")"
}

serve
eval "$(sed -n 's/.*&& sudo \(nbd-client .*\)/\1/p' server.log)"
readme
cp -r "$tree" /mnt/tree
fstrim /mnt
umount /mnt
nbd-client -d /dev/nbd0
stop
echo "passed nbd-client"

serve --attach
[[ $(cat /sys/block/nbd0/queue/{logical_block_size,fua,write_cache} | xargs) == '512 1 write back' ]]
e2fsck -fn /dev/nbd0
mount /dev/nbd0 /mnt
diff -r "$tree" /mnt/tree
if "$dreamdisk" serve other.img --attach /dev/nbd0 2>busy.log; then false; fi
grep -q 'is busy' busy.log && [[ ! -e other.img ]]
echo "passed netlink"

dmesg --clear
(for copy in 1 2 3 4 5 6; do cp -r "$tree" "/mnt/copy$copy" && sync -f /mnt; done) &
writer=$!
until [[ -e /mnt/copy2 ]]; do sleep 0.05; done
kill -9 "$server"
wait "$server" || true
serve --attach
grep -q 'took back' server.log
wait "$writer"
cp -r "$tree" /mnt/unsynced
stop
if mountpoint -q /mnt || dmesg | grep -E 'I/O error|EXT4-fs error'; then false; fi

serve --attach --attach-by ioctl
e2fsck -fn /dev/nbd0
mount /dev/nbd0 /mnt
for copy in /mnt/copy? /mnt/unsynced; do diff -r "$tree" "$copy"; done
umount /mnt
echo "passed kill"

blkdiscard -f /dev/nbd0
cmp -n 8M /dev/nbd0 /dev/zero
printf ',320M\n,\n' | sfdisk -q /dev/nbd0
mkfs.xfs -q /dev/nbd0p1
mount /dev/nbd0p1 /mnt
cp -r "$tree" /mnt/tree
umount /mnt
fio --name=verify --filename=/dev/nbd0p2 --direct=1 --ioengine=libaio --iodepth=16 --rw=randwrite --bsrange=512-128k \
  --size=16M --verify=crc32c --minimal >/dev/null
xfs_repair -n /dev/nbd0p1 2>/dev/null
mount /dev/nbd0p1 /mnt
diff -r "$tree" /mnt/tree
stop
cp --sparse=always disk.img "$OUT/"
echo "passed ioctl"
