package dev.dreamdisk.model.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.model.image.ImageLayout.Extents;
import dev.dreamdisk.model.image.Raw;
import java.io.IOException;
import java.util.HashSet;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Four units of data in twelve extents, on a disk whose syncs are slow. Word n has unit n's extent, and word 4 + n its version. */
class ExtentPoolTest {
    private static final int UNITS = 4;
    private static final int BYTES = 4096;

    private final Stored image = new Stored(512, new Extents(BYTES, UNITS, 8));
    private final ImageStore store = image.takeOver();
    private final ExtentPool pool = store.nand().pool();
    private final Region words = store.region(0);
    private int version;

    ExtentPoolTest() throws IOException {
        pool.load(extent -> false);
        for (int unit = 0; unit < UNITS; unit++) {
            write(unit);
        }
        store.sync();
        image.file.calls.clear();
        image.file.syncsSlowly = true;
    }

    @Test
    void whatIsReplacedBeforeAnySyncTakesNoNewRoomAndNeedsNoSync() throws IOException {
        Set<Long> used = new HashSet<>();
        for (int time = 0; time < 100; time++) {
            replace(0);
            used.add(words.get(0));
        }
        assertThat(used).hasSize(2).doesNotContain(0L);
        assertThat(image.file.calls).doesNotContain("sync");
        assertThat(pool.unsyncedBytes()).isEqualTo(BYTES);
        assertThat(versionOf(image.load())).isEqualTo(UNITS + 100);
        assertThat(versionOf(image.loadSynced())).isEqualTo(UNITS);
    }

    @Test
    void aSyncedExtentIsFreeOnlyOnceASyncAfterItsReleaseHasEnded() throws IOException {
        store.startSync();
        replace(0);
        image.file.endSync();
        store.commit();
        for (int taken = 0; taken < 7; taken++) {
            assertThat(pool.take()).isNotZero();
        }
        assertThat(image.file.waits).isZero();
        assertThat(pool.take()).isZero();
        assertThat(image.file.waits).isOne();
    }

    @Test
    void theWriterNeverWaitsForADiskThatKeepsUpNotEvenInACheckpoint() throws IOException {
        long checkpoints = store.checkpoints();
        for (int time = 0; time < 1200; time++) {
            replace(time % UNITS);
            if (time % 2 == 0) {
                image.file.endSync();
            }
        }
        assertThat(store.checkpoints() - checkpoints).isEqualTo(1200 / 256);
        assertThat(image.file.waits).isZero();
    }

    @Test
    void noKillOrPowerCutFindsAnExtentThatWasReusedTooEarly() throws IOException {
        Random random = new Random(1);
        int synced = version;
        for (int time = 0; time < 1500; time++) {
            replace(random.nextInt(1 + random.nextInt(UNITS)));
            if (random.nextInt(8) == 0) {
                image.file.endSync();
            }
            if (random.nextInt(100) == 0) {
                store.startSync().await();
                synced = version;
            }
            double share = random.nextInt(10) == 0 ? 0.5 : 0.99;
            Store cut = new ImageStore(image.file.afterPowerCut(() -> random.nextDouble() < share), image.layout);
            assertThat(versionOf(cut)).isBetween(synced, version);
            assertThat(versionOf(image.load())).isEqualTo(version);
        }
    }

    /** An eighth of 16 sectors of 60 words is 120 words, and a release takes two. */
    @Test
    void releasesCountTowardsTheSizeOfACommit() throws IOException {
        ImageStore large = new Stored(16, new Extents(BYTES, 100, 8)).takeOver();
        large.nand().pool().load(extent -> extent < 100);
        for (int extent = 0; extent <= 60; extent++) {
            assertThat(large.wantsCommit(0)).isFalse();
            large.nand().pool().release(extent);
        }
        assertThat(large.wantsCommit(0)).isTrue();
    }

    private void replace(int unit) throws IOException {
        pool.release((int) words.get(unit));
        write(unit);
        if (store.wantsCheckpoint()) {
            store.startCheckpoint();
        }
    }

    private void write(int unit) throws IOException {
        int extent = pool.take();
        store.nand().write((long) extent * BYTES, Raw.random(++version, BYTES), 0, BYTES);
        words.set(unit, extent);
        words.set(UNITS + unit, version);
        store.commit();
    }

    /** The newest version, once each unit has been found to hold its own. */
    private static int versionOf(Store found) throws IOException {
        int newest = 0;
        for (int unit = 0; unit < UNITS; unit++) {
            int own = (int) found.region(0).get(UNITS + unit);
            assertThat(Stored.read(found.nand(), found.region(0).get(unit) * BYTES, BYTES))
                    .isEqualTo(Raw.random(own, BYTES));
            newest = Math.max(newest, own);
        }
        return newest;
    }
}
