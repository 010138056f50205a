package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.line.NumberReader;
import dev.dreamdisk.tools.trace.line.ReadNotes;
import dev.dreamdisk.tools.trace.line.TraceLine;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A file of binary records. */
abstract class BinarySource extends FormatParser implements RequestSource {
    private final InputStream in;
    final ByteBuffer record;
    final TraceLine place;

    private final ReadNotes.LineCounter cutShort;

    BinarySource(
            TraceFormat format, TraceUnits units, InputStream in, String name, int recordBytes, ReadContext context) {
        super(format, units, context);
        this.in = in;
        record = ByteBuffer.allocate(recordBytes).order(ByteOrder.LITTLE_ENDIAN);
        place = new TraceLine(name, "record");
        cutShort = notes.tally("left out, as the file ends in the middle of it");
    }

    /** Fills {@code request} from {@link #record} and returns true, or returns false if that holds none. */
    abstract boolean parse(TraceRequest request) throws IOException;

    @Override
    public final boolean next(TraceRequest request) throws IOException {
        while (true) {
            place.number++;
            int count = read(record.array(), record.capacity());
            if (count < record.capacity()) {
                if (count > 0) {
                    cutShort.add(place);
                }
                return false;
            }
            request.clear();
            if (parse(request)) {
                return true;
            }
        }
    }

    /** Returns less than {@code length} only at the end of the file. */
    final int read(byte[] into, int length) throws IOException {
        try {
            return in.readNBytes(into, 0, length);
        } catch (IOException failure) {
            throw place.error(String.valueOf(failure.getMessage()));
        }
    }

    /** Converts an unsigned count of units to bytes. */
    final long bytes(long count, long unitBytes, String what) throws IOException {
        if (count < 0 || count > NumberReader.MAX_BYTES / unitBytes) {
            throw place.error("the " + what + " " + Long.toUnsignedString(count)
                    + " is past the limit of 1 EiB; the file is damaged");
        }
        return count * unitBytes;
    }

    @Override
    public final FormatParser parser() {
        return this;
    }

    @Override
    public final TraceLine place() {
        return place;
    }
}
