#!/usr/bin/env bash
# Runs in the guest, from the top of the checkout, once "prepare" has filled $OUT: attach.sh CASE...
# Each case is a script in attach/, which starts in an empty directory with no device attached, and must leave it so.
# "client" goes on with the image of "readme".
set -euo pipefail
export ROOT=$PWD DREAMDISK_LIB=$PWD/tools/target/lib
export DREAMDISK_JAVA_OPTS='@/run/java-options -XX:SharedArchiveFile=/run/classes.jsa'
cp tools/cli/src/test/guest/java-options "$OUT/classes.jsa" /run/
cases=$ROOT/tools/cli/src/test/guest/attach
modprobe -a ext4 xfs f2fs vfat nls_cp437 nls_ascii
# The cases provoke errors of the driver, and print its log if they fail.
dmesg --console-level crit

for name; do
  SECONDS=0
  mkdir "/run/$name"
  cd "/run/$name"
  dmesg --clear
  bash "$cases/$name.sh"
  udevadm settle
  echo "passed $name in $SECONDS s"
done
