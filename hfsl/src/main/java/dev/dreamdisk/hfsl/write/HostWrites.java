package dev.dreamdisk.hfsl.write;

import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.RequestKind;
import dev.dreamdisk.hfsl.gc.BackgroundWork;
import dev.dreamdisk.hfsl.gc.OpenUnits;
import dev.dreamdisk.hfsl.layout.DiskLayout;
import dev.dreamdisk.hfsl.layout.LayoutTracker;
import dev.dreamdisk.hfsl.layout.Structure;
import dev.dreamdisk.hfsl.map.PageMap;
import dev.dreamdisk.hfsl.schedule.Timeline;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stage.WordlineAssembler;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Cuts the host's writes and trims into pages, and counts and times them. */
public final class HostWrites {
    private final PageGrid grid;
    private final PageWriter writer;
    private final OpenUnits units;
    private final RewriteWindow rewrites;
    private final WearOutGuard guard;
    private final WordlineAssembler assembler;
    private final PartialWordlines partial;
    private final PageMap map;
    private final LayoutTracker tracker;
    private final Timeline timeline;
    private final Counters counters;
    private final WriteFragment fragment;

    /** With power-loss protection, a buffered page is as safe as a programmed one. */
    private final boolean powerProtected;

    public HostWrites(
            DriveSpec spec,
            PageWriter writer,
            OpenUnits units,
            RewriteWindow rewrites,
            WearOutGuard guard,
            WordlineAssembler assembler,
            BackgroundWork backgroundWork,
            PageMap map,
            LayoutTracker tracker,
            Timeline timeline,
            Counters counters) {
        grid = spec.grid();
        powerProtected = spec.settings().isOn(Setting.POWER_PROTECTION);
        this.writer = writer;
        this.units = units;
        this.rewrites = rewrites;
        this.guard = guard;
        this.assembler = assembler;
        partial = new PartialWordlines(spec.settings(), assembler, backgroundWork);
        this.map = map;
        this.tracker = tracker;
        this.timeline = timeline;
        this.counters = counters;
        fragment = new WriteFragment(grid);
    }

    /** Writes {@code data}, or zeros if it is null. {@code prepared} may hold its {@link PreparedPages}. */
    public void write(
            long offset, long length, @Nullable ByteBuffer data, @Nullable ByteBuffer prepared, Hint hint, boolean fua)
            throws IOException {
        timeline.receive(length);
        boolean bypassesCache = fua && !powerProtected;
        if (bypassesCache) {
            timeline.bypassCache();
        }
        tracker.beforeWrite();
        tracker.noteChange(offset, length, data);
        fragment.ofWrite(offset, length, data, prepared, hint, fua);
        units.begin(offset, length);
        for (long at = offset; at < offset + length; at += fragment.bytes()) {
            units.admit(grid.pageOf(at));
            writeFragment(at, hint == Hint.METADATA);
            count(at, at + fragment.bytes());
        }
        if (bypassesCache) {
            partial.programThisWrite();
        }
        assembler.endWrite();
        counters.add(Counter.HOST_WRITES, 1);
        timeline.end(RequestKind.WRITE, 0);
    }

    /** The modelled drive's part of a flush. */
    public void flush() throws IOException {
        timeline.receive(0);
        rewrites.flush();
        if (!powerProtected) {
            partial.programAll();
            timeline.drain();
        }
        counters.add(Counter.HOST_FLUSHES, 1);
        timeline.end(RequestKind.FLUSH, 0);
    }

    /** Whole pages are unmapped. Zeros for part of a page go to PCM, unless that is off. */
    public void zero(long offset, long length) throws IOException {
        guard.requireWritable();
        tracker.noteChange(offset, length, null);
        int endPage = grid.pageFrom(offset + length);
        for (int page = map.nextUsed(grid.pageOf(offset), endPage);
                page < endPage;
                page = map.nextUsed(page + 1, endPage)) {
            long start = Math.max(offset, grid.offsetOf(page));
            long bytes = Math.min(offset + length, grid.offsetOf(page + 1)) - start;
            if (bytes == grid.pageBytes()) {
                writer.trim(page);
            } else {
                fragment.ofWrite(start, bytes, null, null, Hint.METADATA, false);
                units.begin(start, bytes);
                units.admit(page);
                writeFragment(start, false);
            }
        }
        assembler.endWrite();
        counters.add(Counter.HOST_TRIMS, 1);
    }

    /** Gives a page older data, which is no request of the host's. False if the drive is too worn to take it. */
    public boolean putBack(int page, byte[] data) throws IOException {
        try {
            guard.requireWritable();
            tracker.noteChange(grid.offsetOf(page), data.length, ByteBuffer.wrap(data));
            if (Arrays.equals(data, new byte[data.length])) {
                writer.trim(page);
            } else {
                fragment.ofWrite(grid.offsetOf(page), data.length, ByteBuffer.wrap(data), null, Hint.NONE, false);
                writeFragment(grid.offsetOf(page), false);
            }
        } catch (DriveException refused) {
            if (refused.reason() != DriveException.Reason.READ_ONLY) {
                throw refused;
            }
            return false;
        }
        assembler.endWrite();
        return true;
    }

    /** A page that holds several structures goes by its first. */
    private void writeFragment(long at, boolean saidToBeMetadata) throws IOException {
        guard.requireWritable();
        Structure known = tracker.layout().at(at - grid.withinPage(at));
        fragment.startAt(at, saidToBeMetadata && !known.isMetadata() ? Structure.OTHER_METADATA : known);
        if (!rewrites.absorb(fragment)) {
            writer.write(fragment);
        }
    }

    private void count(long start, long end) {
        counters.add(Counter.HOST_BYTES_WRITTEN, end - start);
        DiskLayout layout = tracker.layout();
        for (long at = start; at < end; ) {
            long bytes = Math.min(end, layout.endOf(at)) - at;
            switch (layout.at(at)) {
                case UNKNOWN -> {}
                case DATA -> counters.add(Counter.DATA_BYTES, bytes);
                case JOURNAL -> counters.add(Counter.JOURNAL_BYTES, bytes);
                default -> counters.add(Counter.METADATA_BYTES, bytes);
            }
            at += bytes;
        }
    }
}
