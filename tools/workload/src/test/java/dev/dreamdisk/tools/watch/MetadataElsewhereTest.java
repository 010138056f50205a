package dev.dreamdisk.tools.watch;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.tools.watch.Fanotify.Entry;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class MetadataElsewhereTest {
    private static final long SECOND = 1_000_000_000;
    private static final long COMMIT_BYTES = 12_288;
    private static final Path FILE = Path.of("/var/lib/app/lock");

    private final MetadataElsewhere metadata = new MetadataElsewhere();

    /** They fall in the commits that open at 0, 5, 10 and 15 s. */
    @Test
    void changesThatAreNeverSyncedCostACommitEveryFiveSeconds() {
        for (int second = 0; second < 20; second++) {
            metadata.changed(second * SECOND, FILE);
        }

        assertThat(metadata.bytes()).isEqualTo(3 * COMMIT_BYTES);
    }

    @Test
    void eachSyncAfterAChangeCostsACommit() {
        for (int second = 0; second < 4; second++) {
            metadata.changed(second * SECOND, FILE);
            metadata.synced(second * SECOND + SECOND / 2, true);
        }

        assertThat(metadata.bytes()).isEqualTo(3 * COMMIT_BYTES);
    }

    @Test
    void aPidFileIsFreeHoweverOftenAllDisksAreSynced() {
        metadata.changed(0, FILE);
        metadata.changed(0, FILE);
        for (int sync = 0; sync < 1000; sync++) {
            metadata.synced(sync * SECOND / 100, true);
        }

        assertThat(metadata.bytes()).isZero();
    }

    @Test
    void aNameThatLastsCostsItsInode() {
        for (String name : "kept temporary temporary".split(" ", -1)) {
            metadata.toggled(new Entry("directory", 1, name), true);
        }

        assertThat(metadata.bytes()).isEqualTo(256);
    }
}
