package dev.dreamdisk.model.image;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.model.image.ImageLayout.Extents;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The first table of docs/development/image-format.md. */
class ImageLayoutTest {
    private static final int KIB = 1024;

    private final ImageLayout layout = new ImageLayout(
            List.of(504L, 505L, 0L, 1L), 5 * KIB, new Extents(4 * KIB, 2, 3), new Extents(3 * KIB, 3, 2), KIB);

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
        assertThat(layout.healedOffset()).isEqualTo((60 + 12) * KIB);
        assertThat(layout.pcmArea().slackOffset()).isEqualTo((72 + 4) * KIB);
        assertThat(layout.nandArea().slackOffset()).isEqualTo((76 + 12) * KIB);
        assertThat(layout.fileBytes()).isEqualTo((88 + 8) * KIB);
    }

    @Test
    void anAreasExtentsGoOnInItsSlack() {
        ExtentArea nand = layout.nandArea();
        assertThat(IntStream.range(0, 5).mapToLong(extent -> nand.fileOffset(nand.addressOf(extent)) / KIB))
                .containsExactly(60L, 63L, 66L, 88L, 91L);
    }

    @ParameterizedTest
    @CsvSource({"4031, 1, 28", "4032, 2, 28", "32255, 8, 28", "32256, 9, 32"})
    void theDirectoryGrowsByASectorEvery4032Chunks(long chunks, int sectors, int tableKib) {
        ImageLayout large = new ImageLayout(List.of(chunks * 504), 0, Extents.NONE, Extents.NONE, 0);
        assertThat(large.directorySectors()).isEqualTo(sectors);
        assertThat(large.tableOffset()).isEqualTo(tableKib * KIB);
    }
}
