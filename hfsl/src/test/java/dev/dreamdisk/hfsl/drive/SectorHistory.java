package dev.dreamdisk.hfsl.drive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The values that each sector may hold after a crash. */
final class SectorHistory {
    private static final int SECTOR = 512;

    /** By sector, its values from the last flush on. */
    private final List<List<byte[]>> values = new ArrayList<>();

    /** By sector, which of them was the last to be committed. */
    private final int[] committed;

    SectorHistory(byte[] flushed) {
        committed = new int[flushed.length / SECTOR];
        for (int sector = 0; sector < committed.length; sector++) {
            values.add(new ArrayList<>());
        }
        record(flushed, 0, flushed.length);
    }

    void record(byte[] model, int offset, int length) {
        for (int sector = offset / SECTOR; sector * SECTOR < offset + length; sector++) {
            values.get(sector).add(Arrays.copyOfRange(model, sector * SECTOR, (sector + 1) * SECTOR));
        }
    }

    void commit() {
        Arrays.setAll(committed, sector -> values.get(sector).size() - 1);
    }

    void flush() {
        values.forEach(list -> list.subList(0, list.size() - 1).clear());
        commit();
    }

    void verify(byte[] found, boolean powerWasCut) {
        for (int sector = 0; sector < committed.length; sector++) {
            List<byte[]> list = values.get(sector);
            boolean allowed = false;
            for (int i = powerWasCut ? 0 : committed[sector]; i < list.size() && !allowed; i++) {
                allowed = Arrays.equals(list.get(i), 0, SECTOR, found, sector * SECTOR, (sector + 1) * SECTOR);
            }
            if (!allowed) {
                throw new AssertionError("sector " + sector + " holds none of the values that it may");
            }
        }
    }
}
