package dev.dreamdisk.hfsl.drive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import java.io.IOException;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the drive asks of the host's disk, and that the model does not depend on the answers. */
class HostDiskTest {
    private static final int PAGE = 4096;

    @ParameterizedTest
    @ValueSource(strings = {"coding=plain", "profile=sata"})
    void theModelDoesTheSameOnASlowDiskAsOnAQuickOneAndWithoutData(String words) throws IOException {
        Settings settings = Drives.settings("size=4M channels=2 journal_size=256K " + words);
        FaultyDisk slow = FaultyDisk.formatted(settings);
        slow.slowSyncs = new SplittableRandom(1);
        DriveStatus onSlow = overwritten(Images.open(slow, RunOptions.timeless()), 1024, 4000);
        DriveStatus onQuick = overwritten(Drives.inMemory(settings), 1024, 4000);
        DriveStatus replayed = overwritten(Images.withoutData(settings, RunOptions.timeless(), () -> PAGE), 1024, 4000);

        assertThat(slow.writesDuringSyncs).isPositive();
        assertThat(onSlow.total().get(Counter.GC_PAGES)).isPositive();
        assertThat(onSlow.blocks()).isEqualTo(onQuick.blocks());
        assertThat(onSlow.total()).usingRecursiveComparison().isEqualTo(onQuick.total());
        assertThat(onSlow.total().get(Counter.ERASES))
                .isEqualTo(replayed.total().get(Counter.ERASES));
    }

    /** 16 MiB go to 128 KiB of PCM. Twice that and 16 extents of 16 KiB may be in use, and a few more in passing. */
    @Test
    void rewritesInPcmNeedNoSyncAndLeaveLittleForTheNext() throws IOException {
        Settings settings = Drives.settings("size=4M pcm_size=1M journal_size=8M");
        FaultyDisk disk = FaultyDisk.formatted(settings);
        Hfsl drive = Images.open(disk, RunOptions.timeless());
        drive.flush();
        byte[] flushed = disk.synced().bytes();
        overwritten(drive, 32, 4096);

        assertThat(disk.synced().bytes()).isEqualTo(flushed);
        int changed = 0;
        for (int at = (int) Drives.layout(settings).pcmOffset(); at < flushed.length; at++) {
            changed += disk.bytes()[at] == flushed[at] ? 0 : 1;
        }
        assertThat(changed).isBetween(100 << 10, 640 << 10);
    }

    private static DriveStatus overwritten(Hfsl drive, int pages, int writes) throws IOException {
        SplittableRandom random = new SplittableRandom(2);
        for (int write = 1; write <= writes; write++) {
            Drives.write(drive, (long) random.nextInt(pages) * PAGE, Drives.data(random, PAGE, 1));
            if (write % 4 == 0) {
                drive.commit();
            }
        }
        return drive.status();
    }
}
