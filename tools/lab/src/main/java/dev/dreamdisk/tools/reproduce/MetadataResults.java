package dev.dreamdisk.tools.reproduce;

import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.drive.Hfsl;
import dev.dreamdisk.hfsl.drive.TracedDrive;
import dev.dreamdisk.hfsl.layout.DiskLayout;
import dev.dreamdisk.hfsl.layout.Structure;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** Li et al., section II: what a layer that knows the filesystem gains by sending its metadata to PCM. */
final class MetadataResults {
    private static final int PAGE_BYTES = 4096;

    /** The drive, the files and the journals are those of tools/dev/compare-metadata. */
    private static final String SIZE = "320M";

    private static final int FILES = 7680;
    private static final List<Integer> JOURNAL_MIB = List.of(5, 16);

    /** What ext4 was measured to log for each new file that is synced, beside one commit block. */
    private static final int LOGGED_PAGES = 7;

    private MetadataResults() {}

    static Experiment experiment() throws IOException {
        TextTable table = new TextTable(0).row("Journal", "NAND: off", "auto", "share", "PCM: off", "auto");
        for (int mib : JOURNAL_MIB) {
            Counters off = run("off", mib << 20);
            Counters auto = run("auto", mib << 20);
            table.row(
                    mib + " MiB",
                    Human.bytes(nandBytes(off)),
                    Human.bytes(nandBytes(auto)),
                    Human.percent(nandBytes(auto) / nandBytes(off)),
                    Human.bytes(512.0 * off.get(Counter.PCM_SECTORS_WRITTEN)),
                    Human.bytes(512.0 * auto.get(Counter.PCM_SECTORS_WRITTEN)));
        }
        return new Experiment(
                "Fusion (Li et al.): metadata in PCM, in bytes written, by the setting metadata",
                table,
                "The paper sends a filesystem's metadata to PCM, and gives no figures for that, so there is nothing to match."
                        + " The load stands in for small synced files on ext4, and is calibrated to it: each of 7,680 writes a page of data,"
                        + " then 7 of the journal, and then a commit block. The drive is the default one at 320M, with 10 MiB"
                        + " of PCM, and is told where the journal is.");
    }

    private static Counters run(String mode, int journalBytes) throws IOException {
        Settings settings = Settings.of(Map.of("size", SIZE, "metadata", mode));
        try (Hfsl drive = new TracedDrive(settings).drive()) {
            DiskLayout.Area journal = new DiskLayout.Area(0, journalBytes, Structure.JOURNAL);
            drive.assume(
                    new DiskLayout(List.of(new DiskLayout.Volume("ext4", 0, drive.sizeBytes(), List.of(journal)))));
            for (long file = 0; file < FILES; file++) {
                long head = file * (LOGGED_PAGES + 1) * PAGE_BYTES % journalBytes;
                write(drive, journalBytes + file * PAGE_BYTES, 1);
                write(drive, head, LOGGED_PAGES);
                write(drive, head + LOGGED_PAGES * PAGE_BYTES, 1);
            }
            return drive.status().total();
        }
    }

    private static void write(Hfsl drive, long offset, long pages) throws IOException {
        drive.write(offset, pages * PAGE_BYTES, null, null, Hint.NONE, false);
    }

    private static double nandBytes(Counters counters) {
        return (double) counters.get(Counter.BYTES_PROGRAMMED);
    }
}
