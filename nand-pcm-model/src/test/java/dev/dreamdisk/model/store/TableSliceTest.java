package dev.dreamdisk.model.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.model.image.CachedImage;
import dev.dreamdisk.model.image.ImageFile;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.ImageLayout.Extents;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A checkpoint of three slices, beside commits that change a word of random chunks. Word 1 has the commit's number. */
class TableSliceTest {
    private static final int CHUNKS = 2 * 2048 + 100;
    private static final int CHUNK_WORDS = 504;

    private final ImageLayout layout =
            new ImageLayout(List.of((long) CHUNKS * CHUNK_WORDS), 1 << 20, Extents.NONE, Extents.NONE, 0);
    private final CachedImage file = new CachedImage();
    private final Random random = new Random(1);

    /** By commit, the first word of each chunk. */
    private final List<long[]> states = new ArrayList<>();

    @Test
    void aKillOrPowerCutBetweenItsSlicesFindsTheTableOfOneCommit() throws IOException {
        ImageStore.format(file, layout);
        ImageStore store = new ImageStore(file, layout);
        store.takeOver();
        commit(store, IntStream.range(0, CHUNKS));
        store.sync();
        file.syncsSlowly = true;

        // The first finds no chunk in the directory, and the second writes over them all.
        for (int checkpoint = 0; checkpoint < 2; checkpoint++) {
            commit(store, IntStream.range(0, CHUNKS));
            store.startCheckpoint();
            // A sync before each slice, and one after the last, the directory and the anchor.
            for (int sync = 0; sync < 6; sync++) {
                int synced = commitOf(file.afterPowerCut(() -> false));
                commit(store, random.ints(50, 0, CHUNKS));
                file.endSync();
                commit(store, random.ints(50, 0, CHUNKS));
                assertThat(commitOf(file.afterPowerCut(random::nextBoolean))).isGreaterThanOrEqualTo(synced);
                assertThat(commitOf(file)).isEqualTo(states.size() - 1);
            }
        }
        assertThat(new ImageStore(file.afterPowerCut(() -> false), layout).checkpoints())
                .isEqualTo(3);
        assertThat(file.waits).isZero();
    }

    private void commit(Store store, IntStream chunks) throws IOException {
        long[] state = states.isEmpty()
                ? new long[CHUNKS]
                : states.get(states.size() - 1).clone();
        Region region = store.region(0);
        chunks.forEach(chunk -> {
            state[chunk] = random.nextLong();
            region.set((long) chunk * CHUNK_WORDS, state[chunk]);
        });
        region.set(1, states.size());
        states.add(state);
        store.commit();
    }

    private int commitOf(ImageFile found) throws IOException {
        Region region = new ImageStore(found, layout).region(0);
        int commit = (int) region.get(1);
        long[] state = IntStream.range(0, CHUNKS)
                .mapToLong(chunk -> region.get((long) chunk * CHUNK_WORDS))
                .toArray();
        assertThat(state).isEqualTo(states.get(commit));
        return commit;
    }
}
