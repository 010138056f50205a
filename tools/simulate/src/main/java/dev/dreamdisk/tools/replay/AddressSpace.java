package dev.dreamdisk.tools.replay;

import dev.dreamdisk.hfsl.layout.DiskLayout;
import dev.dreamdisk.hfsl.layout.Structure;
import dev.dreamdisk.tools.trace.RecordedArea;
import dev.dreamdisk.tools.trace.load.Spool;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lays a trace's devices end to end on one drive. Immutable. */
public final class AddressSpace {
    /** The largest page, so that a request keeps its alignment. */
    private static final int UNIT_BYTES = 16 << 10;

    private static final long MAX_UNITS = (1L << 40) / UNIT_BYTES;

    /**
     * Where each device starts on the drive, in units, and last where the drive ends. A packed space has only the end.
     */
    private final long[] starts;

    /** Null unless packed. */
    private final @Nullable UsedUnits used;

    /** The size of the drive that was traced, or 0. */
    private final long tracedBytes;

    private final DiskLayout layout;

    private AddressSpace(long[] starts, @Nullable UsedUnits used, long tracedBytes, DiskLayout layout) {
        this.starts = starts;
        this.used = used;
        this.tracedBytes = tracedBytes;
        this.layout = layout;
    }

    /** With {@code pack}, or if it would not fit the largest drive, the addresses that are never read or written are left out. */
    public static AddressSpace of(Spool spool, int devices, boolean pack) throws IOException {
        long[] starts = new long[devices + 1];
        for (int device = 0; device < devices; device++) {
            long units = (spool.totals().endBytes(device) + UNIT_BYTES - 1) / UNIT_BYTES;
            starts[device + 1] = Math.min(MAX_UNITS + 1, starts[device] + units);
        }
        if (!pack && starts[devices] <= MAX_UNITS) {
            return new AddressSpace(starts, null, 0, DiskLayout.EMPTY);
        }
        UsedUnits used = UsedUnits.of(spool, UNIT_BYTES, MAX_UNITS);
        if (used == null) {
            throw new IllegalArgumentException("the trace touches more than 1T, the largest drive; "
                    + (spool.totals().devices() > 1 ? "choose one device with --device" : "replay a part of it"));
        }
        return new AddressSpace(new long[] {used.count()}, used, 0, DiskLayout.EMPTY);
    }

    /** This space, on a traced drive of known size; 0 is unknown. Packing moves addresses, and keeps that size. */
    public AddressSpace tracedOn(long driveBytes) {
        return new AddressSpace(starts, used, driveBytes, layout);
    }

    /** This space, with a recorded drive's layout. Packing moves its areas too. */
    public AddressSpace holding(List<RecordedArea> areas) {
        List<DiskLayout.Volume> pieces = areas.stream()
                .map(area -> {
                    long start = map(0, area.start());
                    long end = map(0, area.end());
                    DiskLayout.Area whole = new DiskLayout.Area(start, end, Structure.ofKey(area.holds()));
                    return new DiskLayout.Volume(area.filesystem(), start, end, List.of(whole));
                })
                .toList();
        return new AddressSpace(starts, used, tracedBytes, new DiskLayout(pieces));
    }

    DiskLayout layout() {
        return layout;
    }

    /** The drive that was traced, or else the smallest that holds it, in whole MiB. */
    public long driveBytes() {
        return tracedBytes > 0 ? tracedBytes : Math.max(16L << 20, bytes() + (1 << 20) - 1 >> 20 << 20);
    }

    public long bytes() {
        long bytes = starts[starts.length - 1] * UNIT_BYTES;
        return tracedBytes > 0 ? Math.min(bytes, tracedBytes) : bytes;
    }

    /** An address that was left out goes to the next one that was not, so the ends of any range map to a range. */
    long map(int device, long offset) {
        if (used == null) {
            return starts[device] * UNIT_BYTES + offset;
        }
        long rank = used.rank(device, offset / UNIT_BYTES);
        return rank < 0 ? ~rank * UNIT_BYTES : rank * UNIT_BYTES + (offset & UNIT_BYTES - 1);
    }

    /** Whether {@link #driveBytes} is only what packing left, and says nothing of the drive that was traced. */
    public boolean hidesDriveSize() {
        return isPacked() && tracedBytes == 0;
    }

    public boolean isPacked() {
        return used != null;
    }
}
