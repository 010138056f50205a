#!/usr/bin/env bash
# Makes and mounts a scratch filesystem, prints "mounted", and takes it all down when its standard input ends. That
# happens however its caller dies.
#   mount.sh DIRECTORY DEVICE OPTIONS MKFS...
# DIRECTORY has the server's socket. With an empty DEVICE, nbdfuse stands in for the nbd driver.
set -uo pipefail
PATH=$PATH:/usr/sbin:/sbin
work=$1 device=$2 options=$3 fuse='' farewell=''
shift 3
cd "$work" || exit

finish() {
  # Writes to a device whose server has died would wait for the next one.
  [[ -n $farewell || -n $fuse ]] || nbd-client -d "$device"
  # A process that the command left running may still be in there.
  umount mount || umount --lazy mount
  if [[ -n $fuse ]]; then
    # The loop device lets go of the file a moment after the unmount.
    for _ in {1..20}; do
      if umount fuse || ! kill -0 "$fuse"; then break; fi
      sleep 0.05
    done
    umount --lazy fuse
    kill -KILL "$fuse"
    wait "$fuse"
  fi
  rm -f pid nbd.sock
  rmdir fuse mount "$work"
} >/dev/null 2>&1
trap finish EXIT
trap exit TERM HUP PIPE

mkdir mount && mkdir -m 700 fuse || exit
if [[ -z $device ]]; then
  nbdfuse --pidfile pid fuse/disk --unix nbd.sock </dev/null &
  fuse=$! device=$work/fuse/disk options+=,loop
  until [[ -s pid ]]; do
    kill -0 "$fuse" 2>/dev/null || exit
    sleep 0.02
  done
fi
"$@" "$device" >/dev/null && mount -o "$options" "$device" mount || exit
echo mounted
read -r farewell
