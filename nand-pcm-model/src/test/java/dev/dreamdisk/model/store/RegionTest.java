package dev.dreamdisk.model.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.ImageLayout.Extents;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RegionTest {
    private final MemoryStore store =
            new MemoryStore(new ImageLayout(List.of(600L, 3024L), 0, Extents.NONE, Extents.NONE, 0));
    private final Region region = store.region(1);

    @Test
    void everyWordOfEveryRegionStartsAtZeroAndIsItsOwn() {
        assertThat(region.get(3023)).isZero();
        for (int index = 0; index < 600; index++) {
            store.region(0).set(index, -1 - index);
            region.set(index, 1 + index);
            region.setQuietly(600 + index, 601 + index);
        }
        for (int index = 0; index < 1200; index++) {
            assertThat(store.region(0).get(index / 2)).isEqualTo(-1 - index / 2);
            assertThat(store.region(1).get(index)).isEqualTo(1 + index);
        }
    }

    @ParameterizedTest
    @ValueSource(longs = {-1, 600})
    void aWordOutsideTheRegionIsRefused(long index) {
        Region first = store.region(0);
        assertThatIndexOutOfBoundsException().isThrownBy(() -> first.get(index));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> first.set(index, 1));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> first.setQuietly(index, 1));
    }

    @ParameterizedTest
    @CsvSource({"0, 3024, 7", "7, 3024, 7", "8, 3024, 1512", "0, 7, 7", "8, 700, 700", "1513, 3024, 3024", "5, 5, 5"})
    void findsTheNextWordThatIsNotZero(long from, long to, long expected) {
        region.set(7, 1);
        region.set(1512, -1);
        assertThat(region.nextNonZero(from, to)).isEqualTo(expected);
    }

    @Test
    void aChangeMarksItsWholeChunkAndNoOther() {
        region.set(600, 1);
        region.set(0, 0);
        assertThat(List.of(503, 504, 1007, 1008)).map(region::isChanged).containsExactly(false, true, true, false);
    }

    @Test
    void aSliceIsPartOfItsRegionAndNoMore() {
        Region slice = region.slice(500, 10);
        slice.set(9, 7);
        assertThat(region.get(509)).isEqualTo(7);
        assertThat(slice.nextNonZero(0, 10)).isEqualTo(9);
        assertThatIndexOutOfBoundsException().isThrownBy(() -> slice.get(10));
        assertThatIndexOutOfBoundsException().isThrownBy(() -> region.slice(3020, 5));
    }
}
