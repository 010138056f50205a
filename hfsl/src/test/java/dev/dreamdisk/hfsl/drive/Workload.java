package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.settings.Cell;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Random requests and changes of settings, mirrored in a plain byte array. */
final class Workload {
    /** Decoding what is written under it would take most of a run's time, so it lasts only until the next change. */
    private static final String REAL_ECC = "ecc=bch";

    private static final List<String> CHANGES = List.of(
            "pcm_mode=tier",
            "pcm_mode=buffer",
            "pcm_mode=adaptive",
            "pcm_mode=off",
            "ssw=0",
            "ssw=1K",
            "ssw=8K",
            "coding=plain",
            "coding=dream1",
            "coding=dream2",
            "coding=dream4",
            "coding=dream8",
            "coding=shaped",
            "coding=bdc packing=pair",
            "coding=shaped packing=dense fill=auto",
            "coding=dream2 packing=dense fill=1",
            "packing=pair",
            "fill=0.3",
            "compression=lz4",
            "compression=zstd",
            "compression=none",
            "gc=greedy",
            "gc=cost-benefit",
            "gc_step_pages=1",
            "gc_step_pages=4096",
            "wear_leveling=stress",
            "wear_leveling=erase-count",
            "wear_leveling=none",
            "leveling_gap=0.01",
            "separation=on",
            "separation=off",
            "separation=dac gc=sqrt-age",
            "separation=sepbit",
            "separation=adaptive gc=marginal",
            Scatter.SETTING,
            "code_pages=all",
            "code_pages=write-mostly",
            REAL_ECC,
            "ecc=threshold",
            "ecc=threshold refresh_at=0.5",
            "ecc=ldpc refresh_at=0.8",
            "queue_batch=8",
            "queue_batch=255",
            "pin=none",
            "pin=0-24K+100K-101K");

    /** Hears of each change before the drive does, and of each promise after the drive has made it. */
    interface Observer {
        default void changing(int offset, int length) {}

        default void committed() {}

        default void flushed() {}
    }

    final byte[] model;

    /** Leaves most syncs to the drive, so that it reuses space within one and beside one. */
    boolean seldomSyncs;

    private final SplittableRandom random;
    private final Observer observer;
    private final int activeBytes;
    private boolean hasRealEcc;

    /** Random changes keep to the first {@code activeShare} of the drive, so that the rest is static. */
    Workload(SplittableRandom random, long sizeBytes, double activeShare, Observer observer) {
        this.random = random;
        this.observer = observer;
        model = new byte[(int) sizeBytes];
        activeBytes = (int) (sizeBytes * activeShare);
    }

    void fill(Hfsl drive, double randomShare) throws DriveException {
        write(drive, 0, Drives.data(random, model.length, randomShare));
    }

    void step(Hfsl drive) throws DriveException {
        int unit = new int[] {1, 512, 512, drive.pageBytes(), drive.pageBytes()}[random.nextInt(5)];
        int offset = random.nextInt(activeBytes / unit) * unit;
        int length = Math.min(
                model.length - offset,
                unit * (1 + random.nextInt(Math.max(1, (random.nextInt(8) == 0 ? 40_000 : 4096) / unit))));
        int dice = random.nextInt(200);
        if (dice < 130) {
            write(drive, offset, data(length));
        } else if (seldomSyncs && (dice >= 192 || dice == 135 || dice == 136) && random.nextInt(12) > 0) {
            drive.commit();
            observer.committed();
        } else if (dice < 135) {
            Arrays.fill(model, offset, offset + length, (byte) 0);
            observer.changing(offset, length);
            drive.zero(offset, length);
        } else if (dice < 137) {
            drive.giveBackSpace();
        } else if (dice < 170) {
            assertThat(Arrays.mismatch(
                            Drives.read(drive, offset, length), Arrays.copyOfRange(model, offset, offset + length)))
                    .as("first wrong byte from %d", offset)
                    .isEqualTo(-1);
        } else if (dice < 192) {
            drive.commit();
            observer.committed();
        } else if (dice < 195) {
            drive.emptyCache();
            drive.startSync().finish();
            observer.flushed();
        } else if (dice < 198) {
            drive.flush();
            observer.flushed();
        } else {
            changeSettings(drive);
        }
    }

    void changeSettings(Hfsl drive) throws DriveException {
        String change = CHANGES.get(random.nextInt(CHANGES.size()));
        if (hasRealEcc) {
            drive.set(Drives.pairs("ecc=threshold"));
        }
        hasRealEcc = change.equals(REAL_ECC);
        Settings now = drive.settings();
        boolean wholePages = now.bytes(Setting.MAP_UNIT) == now.bytes(Setting.PAGE_SIZE);
        if (now.cell().isMeasured()) {
            change = change.replaceFirst("coding=(?!plain)\\w+", "coding=dream1");
        } else if (!wholePages) {
            change = change.replace("bdc", "dream4");
        }
        if (now.cell() != Cell.SLC || !change.startsWith("coding")) {
            drive.set(Drives.pairs(change));
        }
    }

    private byte[] data(int length) {
        byte[] data = Drives.data(random, length, new double[] {0, 0.05, 0.3, 0.5, 0.9, 1}[random.nextInt(6)]);
        if (random.nextInt(20) == 0) {
            Arrays.fill(data, (byte) -1);
        }
        return data;
    }

    private void write(Hfsl drive, int offset, byte[] data) throws DriveException {
        System.arraycopy(data, 0, model, offset, data.length);
        observer.changing(offset, data.length);
        ByteBuffer prepared = null;
        if (random.nextInt(4) == 0) {
            WritePreparer preparer = drive.newPreparer();
            if (preparer.preparedBytes(offset, data.length) > 0) {
                prepared = ByteBuffer.allocate(preparer.preparedBytes(offset, data.length));
                preparer.prepare(offset, ByteBuffer.wrap(data), prepared);
            }
        }
        Hint hint = random.nextInt(10) == 0 ? Hint.values()[random.nextInt(4)] : Hint.NONE;
        drive.write(offset, data.length, ByteBuffer.wrap(data), prepared, hint, random.nextInt(10) == 0);
    }
}
