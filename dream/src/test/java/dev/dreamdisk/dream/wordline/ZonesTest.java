package dev.dreamdisk.dream.wordline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The zones that the codec reports, for 32,768 user cells and 6,528 out of band. */
class ZonesTest {
    private final Coded coded = new Coded();

    @Test
    void aPlainWordlineFillsEveryCell() {
        assertThat(zones(Coding.PLAIN, 100, 0, 0))
                .containsExactly(user(0, 32_768, 2), oob(0, 6464, 2), oob(6464, 64, 2));
    }

    /** Both areas need 1.25 bits a cell. The OOB's odd word cannot be paired, and stays free. */
    @Test
    void dreamMixesTheTwoTypesAroundTheRate() {
        assertThat(zones(Coding.DREAM2, 5120, 0, 0))
                .containsExactly(
                        user(0, 16_384, 1),
                        user(16_384, 16_384, 1.5),
                        oob(0, 64, 0),
                        oob(64, 3200, 1),
                        oob(3264, 3200, 1.5),
                        oob(6464, 64, 2));
    }

    @Test
    void bdcPagesShareCellsOnlyIfTheyMust() {
        assertThat(zones(Coding.BDC, 3072, 1024, 0))
                .startsWith(user(0, 16_384, 1), user(16_384, 8192, 0), user(24_576, 8192, 1));
        assertThat(zones(Coding.BDC, 6144, 3072, 0))
                .startsWith(user(0, 8192, 1), user(8192, 16_384, 2), user(24_576, 8192, 1));
    }

    @Test
    void aShapedZoneHoldsThePayloadsBits() {
        Zone first = zones(Coding.SHAPED, 1000, 0, 0).get(0);
        assertThat(first.cells() * first.bitsPerCell()).isCloseTo(8000, within(1e-6));
    }

    @ParameterizedTest
    @EnumSource(names = "PLAIN", mode = EnumSource.Mode.EXCLUDE)
    void theCellsOfAFreeZoneStayErasedWhereverTheCyclePutsThem(Coding coding) {
        for (int cycle = 0; cycle < 4; cycle++) {
            coded.encode(Coding.PLAIN, 1, cycle);
            List<Zone> free = zones(coding, 200, 100, cycle).stream()
                    .filter(zone -> zone.bitsPerCell() == 0)
                    .toList();
            assertThat(free).isNotEmpty();
            for (Zone zone : free) {
                int first = zone.area().equals("user") ? 0 : 32_768;
                int length = zone.area().equals("user") ? 32_768 : 6528;
                assertThat(IntStream.range(0, zone.cells())
                                .map(index -> coded.cells.level(first + (zone.startCell() - first + index) % length))
                                .max())
                        .as("%s in cycle %d", zone, cycle)
                        .hasValue(0);
            }
        }
    }

    @Test
    void theOddWordOfTheOobStaysErasedBehindFullUserCells() {
        assertThat(zones(Coding.DREAM2, 8192, 0, 0)).contains(oob(0, 64, 0));
        assertThat(IntStream.range(32_768, 32_768 + 64).map(coded.cells::level)).containsOnly(0);
    }

    /** With 1,000 bytes of metadata. */
    private List<Zone> zones(Coding coding, int bytes, int firstPageBytes, int cycle) {
        coded.codec.encodeUser(coding, coded.payload, bytes, firstPageBytes, 1, cycle, coded.cells);
        coded.codec.encodeOob(coded.payload, 1000, 1, cycle, coded.cells);
        return coded.codec.zones();
    }

    private static Zone user(int startCell, int cells, double bitsPerCell) {
        return new Zone("user", startCell, cells, bitsPerCell);
    }

    private static Zone oob(int startCell, int cells, double bitsPerCell) {
        return new Zone("oob", 32_768 + startCell, cells, bitsPerCell);
    }
}
