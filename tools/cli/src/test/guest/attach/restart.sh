#!/usr/bin/env bash
# One device by netlink, through a kill, a long pause, stops while it is in use, and a crash with no restart.
# shellcheck source=tools/cli/src/test/guest/attach/common.sh
. "${0%/*}/common.sh"

# Udev holds the first device until the driver has refused it to the server, and for longer than a brief user would.
cat >hold <<'END'
#!/bin/sh
exec </dev/nbd0
touch /run/restart/held
until dmesg | grep -q 'nbd0 already in use'; do sleep 1; done
sleep 7
END
chmod +x hold
mkdir -p /run/udev/rules.d
echo 'KERNEL=="nbd0", TEST!="/run/restart/held", RUN+="/run/restart/hold"' >/run/udev/rules.d/99-hold.rules
udevadm control --reload
udevadm trigger /dev/nbd0
await test -e held
serve --size 64M --attach
attached
rm /run/udev/rules.d/99-hold.rules

not dreamdisk serve other.img --attach /dev/nbd0 2>busy.log
grep -q 'is busy' busy.log
[[ ! -e other.img ]]

mkfs.ext4 -q /dev/nbd0
mount /dev/nbd0 /mnt
dmesg --clear

# Starts a copy, and returns once the server has been paused with some of it unanswered.
pause_during_copy() {
  cp -r "$tree" "/mnt/$1"
  kill -STOP "$server"
  sync -f /mnt &
  syncer=$!
  await in_flight
}

pause_during_copy killed
crash
serve --attach
logged 'took back'
wait "$syncer"

# The driver drops the socket of a paused server as it does that of a dead one.
dmesg --read-clear | not grep -E 'I/O error|EXT4-fs error'
pause_during_copy paused
await kernel_logged 'Connection timed out|Request send failed'
kill -CONT "$server"
wait "$syncer"

# A busy mount stays, and waits for the next server.
cp -r "$tree" /mnt/busy
exec 7</mnt/busy
stop
logged 'left waiting.* within 300 s'
mountpoint -q /mnt
cp -r "$tree" /mnt/between &
copier=$!
serve --attach
wait "$copier"
exec 7<&-
umount /mnt
e2fsck -fn /dev/nbd0
mount /dev/nbd0 /mnt
for copy in killed paused busy between; do diff -r "$tree" "/mnt/$copy"; done

# So does a process that has the raw device open. The mount is idle, and goes.
exec 7<>/dev/nbd0
stop
logged 'left waiting'
not mountpoint -q /mnt
write_page &
writer=$!
DREAMDISK_JAVA_OPTS+=' -Ddreamdisk.test.deadConnectionSeconds=5' serve --attach
wait "$writer"
exec 7<&-
udevadm settle
# The last close no longer detaches it, as it would have while it waited.
page_is_there
no_io_errors

# With no next server, a request that the dead one had taken fails.
kill -STOP "$server"
(page_is_there 2>/dev/null || touch failed) &
await in_flight
crash
await test -e failed
nbd-client -d /dev/nbd0
await not attached
cp --sparse=always disk.img "$OUT/killed.img"
