package dev.dreamdisk.hfsl.read;

import com.carrotsearch.hppc.IntArrayList;
import dev.dreamdisk.hfsl.api.RequestKind;
import dev.dreamdisk.hfsl.compress.StoredPage;
import dev.dreamdisk.hfsl.map.PageMap;
import dev.dreamdisk.hfsl.map.PageUsage;
import dev.dreamdisk.hfsl.schedule.Timeline;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Cuts the host's reads into pages, and counts and times them. */
public final class HostReads {
    private final PageGrid grid;
    private final PageReader reader;
    private final PageMap map;
    private final PageUsage usage;
    private final Timeline timeline;
    private final Counters counters;
    private final byte[] buffer;
    private final IntArrayList weakWordlines = new IntArrayList();

    public HostReads(
            PageGrid grid, PageReader reader, PageMap map, PageUsage usage, Timeline timeline, Counters counters) {
        this.grid = grid;
        this.reader = reader;
        this.map = map;
        this.usage = usage;
        this.timeline = timeline;
        this.counters = counters;
        buffer = new byte[grid.pageBytes()];
    }

    /** Fills {@code into} from its position on, and leaves that where it is. See {@link PackedPageList} for the list. */
    public void read(long offset, long length, @Nullable ByteBuffer into, @Nullable ByteBuffer unfinished)
            throws IOException {
        counters.add(Counter.HOST_READS, 1);
        timeline.receive(0);
        weakWordlines.elementsCount = 0;
        for (long at = offset; at < offset + length; ) {
            int page = grid.pageOf(at);
            int from = grid.withinPage(at);
            int bytes = (int) Math.min(grid.pageBytes() - from, offset + length - at);
            int lost = reader.load(page, PageGrid.sectors(from, from + bytes), buffer, unfinished != null);
            if (lost != 0) {
                timeline.end(RequestKind.READ, 0);
                throw reader.lossOf(page, lost);
            }
            StoredPage packed = reader.leftPacked();
            if (unfinished != null) {
                PackedPageList.list(unfinished, grid.pageOf(at - offset), packed);
            }
            if (into != null && packed != null) {
                packed.copyTo(into, into.position() + (int) (at - offset));
            } else if (into != null) {
                into.put(into.position() + (int) (at - offset), buffer, from, bytes);
            }
            if (reader.weakWordline() >= 0) {
                weakWordlines.add(reader.weakWordline());
            }
            usage.noteRead(page);
            at += bytes;
        }
        counters.add(Counter.HOST_BYTES_READ, length);
        timeline.end(RequestKind.READ, length);
    }

    /** The wordlines that the last read found near the ECC's limit. The list holds until the next read. */
    public IntArrayList weakWordlines() {
        return weakWordlines;
    }

    public boolean isHole(long offset) {
        return map.get(grid.pageOf(offset)) == 0;
    }

    /** How far the hole or the data at this address goes on. */
    public long extentBytes(long offset, long maxBytes) {
        int page = grid.pageOf(offset);
        int endPage = grid.pageFrom(offset + maxBytes);
        if (isHole(offset)) {
            page = map.nextUsed(page, endPage);
        } else {
            while (page < endPage && map.get(page) != 0) {
                page++;
            }
        }
        return Math.min(maxBytes, grid.offsetOf(page) - offset);
    }
}
