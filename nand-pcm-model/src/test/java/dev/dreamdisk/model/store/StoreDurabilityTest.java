package dev.dreamdisk.model.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.model.image.Raw;
import java.io.IOException;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** The promises of docs/how-it-works/durability.md. Step n stores some data, and n in a counter and in a chunk of its own. */
class StoreDurabilityTest {
    private static final int STEPS = 30;
    private static final int DATA_BYTES = 1024;

    private final Stored image = new Stored(16);
    private final Random random = new Random(1);
    private int begun;
    private int synced;
    private int cuts;

    StoreDurabilityTest() throws IOException {}

    @Test
    void aPowerCutAtAnySyncLeavesWholeStepsAndAllThatWereSynced() throws IOException {
        ImageStore store = image.takeOver();
        image.file.beforeEachSync(this::cutThePower);
        while (begun < STEPS) {
            step(store);
            if (begun % 4 == 0) {
                store.sync();
                synced = begun;
            }
            if (store.wantsCheckpoint()) {
                store.checkpoint(false);
                synced = begun;
            }
            if (begun % 13 == 0) {
                store = image.takeOver();
                synced = begun;
            }
        }
        assertThat(store.journalSectorsWritten()).as("two laps of the ring").isGreaterThan(32);
        assertThat(cuts).isGreaterThan(50);
    }

    @Test
    void whatAFailedSyncLeftInTheCacheReachesTheDiskWithTheNextWriter() throws IOException {
        ImageStore store = image.takeOver();
        step(store);
        step(store);
        image.file.abandonUnsynced();

        image.file.beforeEachSync(this::cutThePower);
        image.takeOver();
        assertThat(wholeSteps(image.loadSynced())).isEqualTo(2);
    }

    /** Without the journal, one new sector in the table would be half a commit. */
    @Test
    void theNextWriterSyncsTheJournalBeforeItTouchesTheTable() throws IOException {
        ImageStore store = image.takeOver();
        step(store);
        store.checkpoint(false);
        synced = begun;
        step(store);
        image.file.beforeEachSync(() -> {
            for (int sector = 0; sector < 24; sector++) {
                AtomicInteger before = new AtomicInteger(sector);
                ImageStore found =
                        new ImageStore(image.file.afterPowerCut(() -> before.getAndDecrement() == 0), image.layout);
                assertThat(wholeSteps(found)).isBetween(synced, begun);
            }
        });
        image.takeOver();
        assertThat(wholeSteps(image.loadSynced())).isEqualTo(2);
    }

    private void step(Store store) throws IOException {
        begun++;
        store.nand().write((long) begun * DATA_BYTES, Raw.random(begun, DATA_BYTES), 0, DATA_BYTES);
        store.region(0).set(0, begun);
        store.region(1).set(504L * begun, begun);
        store.commit();
    }

    private void cutThePower() throws IOException {
        for (double share : new double[] {0, 0.5, 0.8, 0.95}) {
            ImageStore found =
                    new ImageStore(image.file.afterPowerCut(() -> random.nextDouble() < share), image.layout);
            assertThat(wholeSteps(found)).isBetween(synced, begun);
            cuts++;
        }
    }

    private static int wholeSteps(Store store) throws IOException {
        int steps = (int) store.region(0).get(0);
        for (int step = 1; step <= STEPS; step++) {
            assertThat(store.region(1).get(504L * step)).isEqualTo(step <= steps ? step : 0);
        }
        for (int step = 1; step <= steps; step++) {
            assertThat(Stored.read(store.nand(), (long) step * DATA_BYTES, DATA_BYTES))
                    .isEqualTo(Raw.random(step, DATA_BYTES));
        }
        return steps;
    }
}
