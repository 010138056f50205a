package dev.dreamdisk.tools.replay;

import com.carrotsearch.hppc.LongHashSet;
import dev.dreamdisk.tools.trace.Operation;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lays a trace's devices end to end on one drive. Immutable. */
public final class AddressSpace {
    /** The largest page, so that a request keeps its alignment. */
    private static final int UNIT_BYTES = 16 << 10;

    private static final long MAX_UNITS = (1L << 40) / UNIT_BYTES;

    /** By device, where it starts on the drive, in units; and then the end. */
    private final long[] starts;

    /** If packed, by device, the units that are read or written, in order. */
    private final long @Nullable [][] used;

    /** The size of the drive that was traced, or 0. */
    private final long tracedBytes;

    private AddressSpace(AddressSpace space, long tracedBytes) {
        starts = space.starts;
        used = space.used;
        this.tracedBytes = tracedBytes;
    }

    private AddressSpace(long[] units, long @Nullable [][] used) {
        tracedBytes = 0;
        this.used = used;
        starts = new long[units.length + 1];
        for (int device = 0; device < units.length; device++) {
            starts[device + 1] = starts[device] + units[device];
        }
    }

    /** With {@code pack}, or if it would not fit the largest drive, the addresses that are never read or written are left out. */
    public static AddressSpace of(Spool spool, int devices, boolean pack) throws IOException {
        long[] units = new long[devices];
        LongHashSet[] sets =
                Stream.generate(LongHashSet::new).limit(pack ? devices : 0).toArray(LongHashSet[]::new);
        spool.forEach(request -> {
            if (request.operation == Operation.FLUSH || (pack && request.operation == Operation.TRIM)) {
                return true;
            }
            long last = Long.divideUnsigned(request.offsetBytes + request.lengthBytes - 1, UNIT_BYTES);
            for (long unit = request.offsetBytes / UNIT_BYTES; pack && unit <= last; unit++) {
                sets[request.device].add(unit);
            }
            units[request.device] = pack ? sets[request.device].size() : Math.max(units[request.device], last + 1);
            return units[request.device] <= MAX_UNITS;
        });
        if (Arrays.stream(units).sum() > MAX_UNITS) {
            if (pack) {
                throw new IllegalArgumentException(
                        "the trace touches more than 1T, the largest drive; choose one device with --device");
            }
            return of(spool, devices, true);
        }
        long[][] used = Arrays.stream(sets)
                .map(set -> Arrays.stream(set.toArray()).sorted().toArray())
                .toArray(long[][]::new);
        return new AddressSpace(units, pack ? used : null);
    }

    /** The same, knowing the size of the drive that was traced; 0 is unknown. Packing leaves that drive behind. */
    public AddressSpace tracedOn(long driveBytes) {
        return isPacked() ? this : new AddressSpace(this, driveBytes);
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
        int rank = Arrays.binarySearch(used[device], Long.divideUnsigned(offset, UNIT_BYTES));
        return rank < 0
                ? (starts[device] + ~rank) * UNIT_BYTES
                : (starts[device] + rank) * UNIT_BYTES + (offset & UNIT_BYTES - 1);
    }

    public boolean isPacked() {
        return used != null;
    }
}
