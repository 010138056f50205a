package dev.dreamdisk.model.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.ImageLayout.Extents;
import dev.dreamdisk.model.image.Raw;
import dev.dreamdisk.model.image.SectorIo;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class HeapBudgetTest {
    @Test
    void aFullDriveNeedsItsTableAndAHalfAnd48MiB() {
        // 2,560 chunks of 4 KiB are 10 MiB.
        assertThat(HeapBudget.bytesWhenFull(new ImageLayout(List.of(2560L * 504), 0, Extents.NONE, Extents.NONE, 0)))
                .isEqualTo(63 << 20);
        assertThat(HeapBudget.mostTableBytes(108 << 20)).isEqualTo(40 << 20);
    }

    @Test
    void fillingIsRefusedOnlyWhereTheTableAloneIsTooLarge() throws ImageException {
        ImageLayout layout = new ImageLayout(List.of(2560L * 504), 0, Extents.NONE, Extents.NONE, 0);
        HeapBudget.requireRoomWhenFull(layout, 10 << 20);
        Raw.assertRefused(
                () -> HeapBudget.requireRoomWhenFull(layout, (10 << 20) - 1),
                ImageException.Problem.TOO_LARGE,
                "-Xmx63m");
    }

    @Test
    void theAdviceRoundsUp() {
        assertThat(HeapBudget.advice(63 << 20)).contains("-Xmx63m", "DREAMDISK_JAVA_OPTS");
        assertThat(HeapBudget.advice((63 << 20) + 1)).contains("-Xmx64m");
    }

    @Test
    void aTableThatOutgrowsTheHeapIsRefusedWithTheWayOut() throws IOException {
        Stored image = new Stored(16);
        ImageStore store = image.takeOver();
        for (int word = 0; word < Stored.SECOND_REGION_WORDS; word++) {
            store.region(1).setQuietly(word, 1);
        }
        store.checkpoint(true);

        // A tiny heap may give a quarter to the table, which has 40 chunks of 4,032 bytes.
        WordTable table = new WordTable(image.layout);
        table.load(new SectorIo(image.file), "disk.img", 4 * 40 * 4032);
        assertThat(table.get(2 * 504)).isOne();
        Raw.assertRefused(
                () -> new WordTable(image.layout).load(new SectorIo(image.file), "disk.img", 4 * 40 * 4032 - 4),
                ImageException.Problem.TOO_LARGE,
                "disk.img holds more than a heap of 1 MiB can map; give Java 49 MiB with -Xmx49m");
    }
}
