package dev.dreamdisk.hfsl.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.drive.Drives;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.Images;
import dev.dreamdisk.hfsl.drive.RunOptions;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.PcmStatus;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.model.image.ImageFile;
import dev.dreamdisk.model.image.MemoryImage;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class PcmSurveyTest {
    /** The file counts the writes to each of the journal's 256 sectors itself. */
    @Test
    void theWearFiguresAreTheWritesThatTheFileSaw() throws IOException {
        Settings settings = Drives.tiny("");
        long journal = Drives.layout(settings).journalOffset();
        long[] writes = new long[256];
        MemoryImage image = Drives.formatted(settings);
        ImageFile counting = (ImageFile) Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {ImageFile.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals("write")) {
                        long first = ((long) arguments[0] - journal) / 512;
                        LongStream.range(first, first + ((ByteBuffer) arguments[1]).remaining() / 512)
                                .filter(sector -> sector >= 0 && sector < writes.length)
                                .forEach(sector -> writes[(int) sector]++);
                    }
                    return method.invoke(image, arguments);
                });
        Hfsl drive = Images.open(counting, RunOptions.timeless());
        for (int write = 0; write < 640; write++) {
            Drives.write(drive, 0, new byte[512]);
            drive.commit();
        }
        PcmStatus pcm = drive.status().pcm();
        LongSummaryStatistics seen = Arrays.stream(writes).summaryStatistics();
        assertThat(seen.getMin()).isEqualTo(2);
        assertThat(pcm.journalWrites()).isEqualTo(new Spread(seen.getMin(), seen.getAverage(), seen.getMax()));
        assertThat(pcm.dataWrites()).isEqualTo(new Spread(1, 640 / 512.0, 2));
        assertThat(List.of(pcm.sectors(), pcm.usedSectors())).containsExactly(512, 1);
        // One as the drive takes the image over, and one for each half of the journal.
        assertThat(pcm.checkpoints()).isEqualTo(1 + seen.getSum() / 129);
    }
}
