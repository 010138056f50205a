package dev.dreamdisk.tools.reproduce.drives;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SdCardsTest {
    @Tag("long")
    @Test
    void theCheapCardIsAsFastAsTheKingstonFrom32KiB() throws IOException {
        assertThat(SdCards.kingston().figures())
                .hasSize(14)
                .allSatisfy(
                        figure -> assertThat(figure.miss()).as(figure.what()).isLessThan(1.5));
    }

    @Tag("long")
    @Test
    void soItIsForSmallerWrites() throws IOException {
        assertThat(SdCards.kingstonSmall().figures())
                .hasSize(4)
                .allSatisfy(
                        figure -> assertThat(figure.miss()).as(figure.what()).isLessThan(1.5));
    }

    @Test
    void theCardWithAPageMapIsAsFastAsTheSanDisk() throws IOException {
        assertThat(SdCards.sanDisk().worst().miss()).isLessThan(1.25);
    }
}
