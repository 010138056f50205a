package dev.dreamdisk.tools.replay;

import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.tools.trace.TraceRequest;
import java.util.function.IntSupplier;
import java.util.function.IntUnaryOperator;

/** What a record says that each page last compressed to. */
public final class RecordedSizes {
    private static final int RECORDED_BYTES = TraceRequest.PAGE_BYTES;
    private static final int CHUNK_BITS = 10;

    private final int unitBytes;

    /** Each page's compressed size plus one, so that 0 is a page that the record has not written. */
    private final short[][] chunks;

    public RecordedSizes(Settings settings) {
        unitBytes = (int) settings.bytes(Setting.MAP_UNIT);
        chunks = new short[(int) (settings.bytes(Setting.SIZE) / RECORDED_BYTES >> CHUNK_BITS) + 1][];
    }

    /** Notes the compressed size of the 4 KiB page that holds this byte. */
    public void note(long offset, short storedBytes) {
        long page = offset / RECORDED_BYTES;
        int index = (int) (page >> CHUNK_BITS);
        if (chunks[index] == null) {
            chunks[index] = new short[1 << CHUNK_BITS];
        }
        chunks[index][(int) page & (1 << CHUNK_BITS) - 1] = (short) (storedBytes + 1);
    }

    /**
     * The compressed sizes of the drive's own pages, which need not be 4 KiB. {@code otherwise} is for those not yet
     * written.
     */
    public IntUnaryOperator lengths(IntSupplier otherwise) {
        return unit -> {
            long first = (long) unit * unitBytes / RECORDED_BYTES;
            long sum = 0;
            int known = 0;
            for (long page = first; page < first + Math.max(1, unitBytes / RECORDED_BYTES); page++) {
                short[] chunk = chunks[(int) (page >> CHUNK_BITS)];
                int stored = chunk == null ? 0 : chunk[(int) page & (1 << CHUNK_BITS) - 1];
                sum += Math.max(0, stored - 1);
                known += stored > 0 ? 1 : 0;
            }
            return known == 0 ? otherwise.getAsInt() : (int) (sum * unitBytes / known / RECORDED_BYTES);
        };
    }
}
