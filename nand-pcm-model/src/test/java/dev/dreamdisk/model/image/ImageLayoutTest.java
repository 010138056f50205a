package dev.dreamdisk.model.image;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The first table of docs/development/image-format.md. */
class ImageLayoutTest {
    private static final int KIB = 1024;

    private final ImageLayout layout = new ImageLayout(List.of(504L, 505L, 0L, 1L), 5 * KIB, 8 * KIB, 9 * KIB);

    @Test
    void eachRegionStartsOnAChunkOf504Words() {
        assertThat(IntStream.range(0, 4).map(layout::firstChunk)).containsExactly(0, 1, 3, 3);
        assertThat(layout.chunks()).isEqualTo(4);
    }

    @Test
    void theAreasFollowEachOtherOnMultiplesOf4KiB() {
        assertThat(ImageLayout.anchorOffset(0)).isEqualTo(16 * KIB);
        assertThat(ImageLayout.anchorOffset(1)).isEqualTo(20 * KIB);
        assertThat(layout.directoryOffset()).isEqualTo(24 * KIB);
        assertThat(layout.tableOffset()).isEqualTo(28 * KIB);
        assertThat(layout.journalOffset()).isEqualTo((28 + 16) * KIB);
        assertThat(layout.pcmOffset()).isEqualTo((44 + 8) * KIB);
        assertThat(layout.nandOffset()).isEqualTo((52 + 8) * KIB);
        assertThat(layout.fileBytes()).isEqualTo((60 + 12) * KIB);
    }

    @ParameterizedTest
    @CsvSource({"4031, 1, 28", "4032, 2, 28", "32255, 8, 28", "32256, 9, 32"})
    void theDirectoryGrowsByASectorEvery4032Chunks(long chunks, int sectors, int tableKib) {
        ImageLayout large = new ImageLayout(List.of(chunks * 504), 0, 0, 0);
        assertThat(large.directorySectors()).isEqualTo(sectors);
        assertThat(large.tableOffset()).isEqualTo(tableKib * KIB);
    }
}
