package dev.dreamdisk.hfsl.space;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.drive.Bench;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.model.device.WordlineContent;
import java.io.IOException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A wordline holds 4096 bytes, and a block four wordlines. */
class WordlinePackingTest {
    private static final String DENSE = "coding=shaped packing=dense ";

    @ParameterizedTest
    @CsvSource({
        "packing=pair, 100, 2",
        "cell=slc, 100, 1",
        "packing=dense fill=1, 1024, 4",
        "packing=dense fill=1, 1025, 3",
        "packing=dense fill=0.5, 512, 4",
        "packing=dense fill=0.1, 2048, 2",
        "packing=dense fill=1 oob_share=0.5 ecc_bits=8, 10, 16"
    })
    void aWordlineTakesPagesUpToItsFillButNeverFewerThanItsPlanes(String settings, int bytes, int pages)
            throws IOException {
        WordlinePacking packing = new Bench(settings).load().packing();
        WordlineContent content = new WordlineContent(0);
        while (packing.fits(0, content, bytes)) {
            content.add(0, bytes, 0, 0, 0);
        }
        assertThat(content.slots()).isEqualTo(pages);
    }

    @ParameterizedTest
    @CsvSource({"2016, false", "2017, true"})
    void aWordlineWithUnder64BytesLeftWaitsForNothing(int bytes, boolean complete) throws IOException {
        WordlineContent content = new WordlineContent(0);
        content.add(0, bytes, 0, 0, 0);
        content.add(1, bytes, 0, 0, 0);
        assertThat(new Bench(DENSE + "fill=1").load().packing().isComplete(0, content))
                .isEqualTo(complete);
    }

    /** Pages of 1024 bytes go 3.5 to a full wordline on average, and 14 to a block. */
    @ParameterizedTest
    @CsvSource({
        "packing=pair, 6, 600, 0.75",
        "packing=pair, 9, 900, 1",
        "packing=dense fill=1, 7, 7168, 0.5",
        "packing=dense fill=1, 15, 15360, 1",
        "packing=dense fill=1, 2, 4096, 0.25",
        "packing=dense fill=1, 0, 0, 0"
    })
    void aBlocksValidShareIsWhatItsPagesWouldFill(String settings, int pages, int bytes, double share)
            throws IOException {
        assertThat(new Bench(settings).load().packing().blockShare(pages, bytes))
                .isEqualTo(share);
    }

    /**
     * Two pages of 1300 bytes leave room to shape, and three leave almost none. But 256 pages in pairs nearly fill the
     * drive's 136 wordlines, where GC would copy each many times.
     */
    @ParameterizedTest
    @CsvSource({"0, 4096", "16, 3250", "256, 4096"})
    void autoFillLeavesRoomForShapingWhileGcIsCheap(int pages, int fillBytes) throws IOException {
        Bench.Space space = new Bench(DENSE + "spare=0.01").load();
        for (int page = 0; page < pages; page++) {
            space.blocks().addPage(0, page, 1300);
        }
        space.packing().adapt();
        assertThat(space.packing().fill() * 4096).isEqualTo(fillBytes);
    }

    /** A full drive after ten times its pages, with about the moves of uniform writes at three a wordline, or none. */
    @ParameterizedTest
    @CsvSource({"830, 4096", "0, 3250"})
    void autoFillGoesByWhatGcHasReallyMoved(int moved, int fillBytes) throws IOException {
        Bench bench = new Bench(DENSE + "spare=0.2");
        Bench.Space space = bench.load();
        IntStream.range(0, 256).forEach(page -> space.blocks().addPage(0, page, 1300));
        bench.counters.add(Counter.PAGES_WRITTEN, 2560 + moved);
        bench.counters.add(Counter.GC_PAGES, moved);
        space.packing().adapt();
        assertThat(space.packing().fill() * 4096).isEqualTo(fillBytes);
    }

    /** 14.5 pages of 2910 / 29 bytes are 1455 bytes, and that divided by the same comes out a little over 14.5. */
    @Test
    void autoFillNeverCountsMorePagesThanAWordlineHasRecordsFor() throws IOException {
        Bench bench = new Bench(DENSE + "ecc_bits=82");
        assertThat(bench.spec.geometry().maxSlots()).isEqualTo(14);
        Bench.Space space = bench.load();
        IntStream.range(0, 29).forEach(page -> space.blocks().addPage(0, page, page == 0 ? 110 : 100));
        space.packing().adapt();
        assertThat(space.packing().fill() * 4096).isEqualTo(1455);
    }

    @Test
    void aFixedFillStaysAndReadMostlyDataIsPlain() throws IOException {
        Bench.Space space = new Bench(DENSE + "fill=0.75").load();
        space.program(DataClass.HOT, 0, 1);
        space.packing().adapt();
        assertThat(space.packing().fill()).isEqualTo(0.75);
        assertThat(space.packing().codingOf(0, DataClass.COLD)).isEqualTo(Coding.SHAPED);
        assertThat(space.packing().codingOf(0, DataClass.READ_MOSTLY)).isEqualTo(Coding.PLAIN);
    }
}
