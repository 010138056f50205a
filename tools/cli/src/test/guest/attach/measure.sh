#!/usr/bin/env bash
# With the driver, measure uses /dev/nbd0, and only here is there a kernel that is sure to have F2FS.
# shellcheck source=tools/cli/src/test/guest/attach/common.sh
. "${0%/*}/common.sh"

# The overlay that is the guest's root would do, but memory is quicker.
TMPDIR=$PWD dreamdisk measure --size 64M --profile conventional --fs f2fs --json -- \
  sh -c 'df . && dd if=/dev/urandom of=log bs=64k count=4 oflag=dsync' >answer 2>server.log
logged /dev/nbd0
tr -d ' \n' <answer | grep -F '{"path":"log","kind":"file","bytes":262144,' | grep -qF '"kind":"unattributed","bytes":0,'
not attached
not grep -q f2fs /proc/mounts
no_io_errors
