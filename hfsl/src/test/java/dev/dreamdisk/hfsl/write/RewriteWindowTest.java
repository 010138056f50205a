package dev.dreamdisk.hfsl.write;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.stats.Counter;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RewriteWindowTest {
    /**
     * 960 writes go round some pages, and the window is 16 writes. A page that comes round within it is programmed twice in
     * each window. The drive's wordlines hold one page, so none is left waiting.
     */
    @ParameterizedTest
    @CsvSource({"1, none, 120", "4, none, 480", "16, none, 960", "1, flush, 960", "1, fua, 960"})
    void rewritesInTheWindowAreProgrammedOnceUnlessEachIsMadeSafe(int pages, String sync, int programs)
            throws IOException {
        Hfsl drive = Drives.withoutData("size=16M cell=slc coding=plain pcm_mode=off rewrite_window=64K", 1);
        for (long write = 0; write < 960; write++) {
            drive.write(write % pages * 4096, 4096, null, null, Hint.NONE, sync.equals("fua"));
            if (sync.equals("flush")) {
                drive.flush();
            }
        }
        drive.flush();
        assertThat(Drives.count(drive, Counter.BYTES_PROGRAMMED)).isEqualTo(programs * 4096L);
        assertThat(Drives.count(drive, Counter.PCM_SECTORS_WRITTEN)).isZero();
        Drives.assertClean(drive);
    }
}
