package dev.dreamdisk.model.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.ImageLayout.Extents;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class MemoryStoreTest {
    private final Store store = new MemoryStore(new ImageLayout(List.of(1L), 0, Extents.NONE, Extents.NONE, 0));

    @Test
    void itKeepsNoDataAndNeverAsksToBeSaved() throws IOException {
        store.region(0).set(0, 1);
        assertThat(store.pcm()).isNull();
        assertThat(store.nand()).isNull();
        assertThat(store.wantsCommit(1 << 30)).isFalse();
        assertThat(store.wantsCheckpoint()).isFalse();
        assertThat(Stored.faults(store)).isEmpty();
    }
}
