#!/usr/bin/env bash
# Runs in the guest under systemd, which shuts down when this ends.
set -euo pipefail
trap 'echo "failed at line $LINENO"' ERR
journalctl --follow --lines=0 --output=cat &
export DREAMDISK_JAVA_OPTS=-XX:TieredStopAtLevel=1

# The host's package database takes minutes to read under emulation.
mkdir -p /run/dpkg/{info,updates} && touch /run/dpkg/status
dpkg --admindir=/run/dpkg --force-depends -i tools/target/dreamdisk_*.deb
examples=/usr/share/doc/dreamdisk/systemd
[[ -d $examples ]] || examples=systemd
sed 's/^size.*/size = "64M"/' "$examples/example.toml" >/etc/dreamdisk/example.toml
cp "$examples/mnt-example.mount" /etc/systemd/system/

# The image has to outlive the guest, and the optimising compiler only costs time under emulation.
mkdir /etc/systemd/system/dreamdisk@.service.d
cat >/etc/systemd/system/dreamdisk@.service.d/test.conf <<END
[Unit]
RequiresMountsFor=$OUT
[Service]
Environment=DREAMDISK_JAVA_OPTS=$DREAMDISK_JAVA_OPTS
Environment=JAVA_HOME=$(dirname "$(dirname "$(readlink -f "$(command -v java)")")")
ExecStopPost=+/bin/cp --sparse=always /var/lib/dreamdisk/example.img $OUT/
END
systemctl daemon-reload
[[ -z $(systemd-analyze verify --man=no dreamdisk@example.{service,socket} mnt-example.mount 2>&1 | tee /dev/stderr) ]]

systemctl start dreamdisk@example.socket
[[ $(timeout 200 nbdinfo --size 'nbd+unix:///?socket=/run/dreamdisk/example.sock') == 67108864 ]]
systemctl start dreamdisk@example.service
mkfs.ext4 -q /dev/nbd0
systemctl start mnt-example.mount

systemctl kill --signal=KILL dreamdisk@example.service
echo across a restart | dd of=/mnt/example/synced conv=fsync status=none
[[ $(systemctl show --value -p NRestarts dreamdisk@example.service) == 1 ]]
systemctl start dreamdisk@example.service
dreamdisk set /var/lib/dreamdisk/example.img ssw=4K
cp pom.xml /mnt/example/unsynced
echo "passed systemd"
