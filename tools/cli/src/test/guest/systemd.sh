#!/usr/bin/env bash
# Runs in the guest under systemd, which shuts down when this ends. GuestIT then reads the images.
set -Eeuo pipefail
trap 'echo "failed at line $LINENO: $BASH_COMMAND"; journalctl --lines=40 --no-pager' ERR
export DREAMDISK_JAVA_OPTS=@/run/java-options
cp tools/cli/src/test/guest/java-options /run/
units=/etc/systemd/system

# The host's package database takes minutes to read under emulation.
mkdir -p /run/dpkg/{info,updates} && touch /run/dpkg/status
dpkg --admindir=/run/dpkg --force-depends -i tools/target/dreamdisk_*.deb
examples=$(/usr/bin/dreamdisk --examples)/systemd
sed 's/^size.*/size = "64M"/' "$examples/example.toml" >/etc/dreamdisk/example.toml
sed 's/nbd0/nbd1/' /etc/dreamdisk/example.toml >/etc/dreamdisk/parts.toml
sed -i '1i metrics = 9810' /etc/dreamdisk/example.toml
cp "$examples/mnt-example.mount" $units/

# The images have to outlive the guest.
mkdir $units/dreamdisk@{,parts}.service.d
cat >$units/dreamdisk@.service.d/test.conf <<END
[Unit]
RequiresMountsFor=$OUT
[Service]
Environment=DREAMDISK_JAVA_OPTS=$DREAMDISK_JAVA_OPTS
Environment=JAVA_HOME=$(dirname "$(dirname "$(readlink -f "$(command -v java)")")")
StandardOutput=journal+console
ExecStopPost=+/bin/cp --sparse=always /var/lib/dreamdisk/%i.img $OUT/
ExecStopPost=+/bin/sh -c 'echo "\$\$SERVICE_RESULT" >$OUT/%i.result'
END
# With netlink forbidden, this server has to fall back on ioctl by itself.
printf '[Service]\nRestrictAddressFamilies=~AF_NETLINK\n' >$units/dreamdisk@parts.service.d/ioctl.conf

echo '/dev/nbd1p1 /mnt/fstab ext4 nofail 0 0' >/etc/fstab
# A unit like the example of release 0.1.0, which is not ordered against the services that use it.
cat >$units/mnt-unordered.mount <<END
[Unit]
DefaultDependencies=no
After=dreamdisk@parts.service
Conflicts=umount.target
Before=umount.target
[Mount]
What=/dev/nbd1p3
Where=/mnt/unordered
END
systemctl enable --quiet dreamdisk@example.{service,socket} dreamdisk@parts.service mnt-example.mount
[[ -z $(systemd-analyze verify --man=no dreamdisk@example.{service,socket} mnt-example.mount 2>&1 | tee /dev/stderr) ]]
# The next boot has no ordering cycle.
if { systemd-analyze verify --man=no multi-user.target 2>&1 || true; } | grep 'cycle.*dreamdisk'; then false; fi

systemctl start dreamdisk@example.socket
[[ $(timeout 300 nbdinfo --size 'nbd+unix:///?socket=/run/dreamdisk/example.sock') == 67108864 ]]
systemctl start dreamdisk@example.service
# The sandbox lets the server set its time-out.
[[ $(</sys/block/nbd0/queue/io_timeout) == 10000 ]]
# And lets it be scraped.
busybox wget -qO- http://127.0.0.1:9810/metrics | grep '^dreamdisk_smart_percentage_used' >/dev/null
mkfs.ext4 -q /dev/nbd0
systemctl start mnt-example.mount

systemctl kill --signal=KILL --kill-whom=main dreamdisk@example.service
echo across a restart | dd of=/mnt/example/synced conv=fsync status=none
[[ $(systemctl show --value -p NRestarts dreamdisk@example.service) == 1 ]]
systemctl start dreamdisk@example.service
dreamdisk set /var/lib/dreamdisk/example.img ssw=4K
cp pom.xml /mnt/example/unsynced

systemctl start dreamdisk@parts.service
[[ -e /sys/block/nbd1/pid && ! -e /sys/block/nbd1/backend ]]
# GuestIT knows these places.
printf '%s,8M\n' 8M 16M 24M 32M | sfdisk -q --lock /dev/nbd1
udevadm settle
for partition in 1 2 3; do mkfs.ext4 -q "/dev/nbd1p$partition"; done
systemctl start mnt-fstab.mount mnt-unordered.mount
mount --mkdir /dev/nbd1p2 /mnt/manual

# Nothing holds this server back, as if it had been started by hand.
systemd-run --quiet -p Type=notify -p TimeoutSec=300 -p "RequiresMountsFor=$OUT" -E DREAMDISK_JAVA_OPTS \
  -p StandardOutput=journal+console -p "ExecStopPost=/bin/cp --sparse=always /run/plain.img $OUT/" \
  dreamdisk serve /run/plain.img --size 16M --attach /dev/nbd2
mkfs.ext4 -q /dev/nbd2
mount --mkdir /dev/nbd2 /mnt/plain

# A user writes its file only well after it has been told to stop: user.sh NAME SECONDS FILE [HELD]
cat >/run/user.sh <<'END'
exec 7>"${4:-$3}"
trap 'trap "" TERM HUP; sleep "$2"; echo last words >"$3"; exit' TERM HUP
touch "/run/using-$1"
while :; do sleep 5 & wait; done
END
systemd-run --quiet bash /run/user.sh unit 12 /mnt/example/last
systemd-run --quiet bash /run/user.sh plain 15 /mnt/plain/last
systemd-run --quiet bash /run/user.sh raw 12 /dev/nbd1p4
# Nothing shows that this one, the slowest, uses the device.
systemd-run --quiet bash /run/user.sh manual 25 /mnt/manual/last /dev/null
# A login session is such a scope.
systemd-run --quiet --scope -p SendSIGHUP=yes bash /run/user.sh login 12 /mnt/fstab/last &>/dev/null &
# This one outlives its unit, like a shell that was left in tmux.
systemd-run --quiet -p KillMode=none bash /run/user.sh stray 3 /mnt/unordered/last
until [[ $(echo /run/using-* | wc -w) == 6 ]]; do sleep 0.3; done
touch "$OUT/stopping"
echo "passed systemd"
