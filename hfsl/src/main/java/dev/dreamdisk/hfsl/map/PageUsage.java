package dev.dreamdisk.hfsl.map;

import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.settings.CodePages;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;

/** How often each page is written and read, and which kind of data that makes it. */
public final class PageUsage {
    private static final int HOT_WRITES = 2;

    private final PageMap map;
    private final Counters counters;
    private final long epochBytes;
    private final boolean separation;
    private final boolean writeMostly;

    public PageUsage(DriveSpec spec, PageMap map, Counters counters) {
        this.map = map;
        this.counters = counters;
        epochBytes = spec.grid().sizeBytes() / 2;
        separation = spec.settings().separates();
        writeMostly = spec.settings().codePages() == CodePages.WRITE_MOSTLY;
    }

    public int recentWrites(int page) {
        return MapEntry.writes(map.get(page), epoch());
    }

    /** Whether the page has a copy in NAND, and no recent write. */
    public boolean isLongCold(int page) {
        return MapEntry.state(map.get(page)) == MapEntry.NAND && recentWrites(page) == 0;
    }

    public void noteWrite(int page) {
        noteWrite(page, counters.get(Counter.HOST_BYTES_WRITTEN));
    }

    /** Counts a write in the epoch in which the host will have written so many bytes. */
    public void noteWrite(int page, long hostBytes) {
        map.setUsage(page, MapEntry.afterWrite(map.get(page), epochAt(hostBytes)));
    }

    /** Marks a page found in PCM as used, since a crash may have left its entry at 0, which means a hole. */
    public void noteHeld(int page) {
        if (map.get(page) == 0) {
            noteWrite(page);
        }
    }

    public void noteRead(int page) {
        if (writeMostly && map.get(page) != 0) {
            map.setUsage(page, MapEntry.afterRead(map.get(page)));
        }
    }

    /** The kind of a page that comes from the host, directly or through PCM. */
    public DataClass classifyWritten(int page, Hint hint) {
        return hint == Hint.COLD && separation ? DataClass.COLD : classify(page, DataClass.COLD);
    }

    /** The kind of a page that is moved. A hot page stays hot, since it would soon leave a hole anywhere else. */
    public DataClass classifyMoved(int page, boolean byLeveling) {
        return classify(page, byLeveling && !writeMostly ? DataClass.STATIC : DataClass.SURVIVOR);
    }

    /** Whether all pages are of one kind, however they are used. */
    boolean hasOneKind() {
        return !separation && !writeMostly;
    }

    private DataClass classify(int page, DataClass unlessHot) {
        long entry = map.get(page);
        if (writeMostly && MapEntry.isReadMostly(entry)) {
            return DataClass.READ_MOSTLY;
        }
        return !separation || MapEntry.writes(entry, epoch()) >= HOT_WRITES ? DataClass.HOT : unlessHot;
    }

    private int epoch() {
        return epochAt(counters.get(Counter.HOST_BYTES_WRITTEN));
    }

    /** An epoch passes whenever the host has written half the drive's size. */
    private int epochAt(long hostBytes) {
        return (int) (hostBytes / epochBytes);
    }
}
