package dev.dreamdisk.hfsl.layout;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows the layout of a disk that is being written: it reads it again once a field that it came from has changed. */
public final class LayoutTracker {
    /**
     * Each write pays for reading one chunk, and this many may be saved up. So a host that changes the layout with every
     * write cannot make each wait for a whole reading.
     */
    private static final int MOST_CREDIT = 16 * FieldsRead.MAX_CHUNKS;

    private final @Nullable DiskBytes disk;
    private final long sizeBytes;
    private final Consumer<DiskLayout> listener;
    private DiskLayout layout = DiskLayout.EMPTY;

    /** What the layout came from; null once it may be out of date. */
    private @Nullable FieldsRead fields;

    private int credit = MOST_CREDIT;

    /** Without a disk, it knows only what it is told. The listener hears of each new layout. */
    public LayoutTracker(@Nullable DiskBytes disk, long sizeBytes, Consumer<DiskLayout> listener) {
        this.disk = disk;
        this.sizeBytes = sizeBytes;
        this.listener = listener;
    }

    /** The layout as it was last read. */
    public DiskLayout layout() {
        return layout;
    }

    /** Brings the layout up to date for a write, if the writes so far have paid for that. */
    public void beforeWrite() throws IOException {
        credit = Math.min(MOST_CREDIT, credit + 1);
        if (credit > 0) {
            credit -= catchUp();
        }
    }

    /** Hears of a change before it is made. Null stands for zeros. */
    public void noteChange(long offset, long length, @Nullable ByteBuffer data) {
        if (fields != null && fields.isChangedBy(offset, length, data)) {
            fields = null;
        }
    }

    /** Reads the layout if it may have changed, and returns what that cost. */
    public int catchUp() throws IOException {
        if (disk == null || fields != null) {
            return 0;
        }
        FieldsRead reading = new FieldsRead(disk, sizeBytes);
        adopt(LayoutReader.read(reading, sizeBytes));
        fields = reading;
        return reading.cost();
    }

    public void adopt(DiskLayout next) {
        if (!next.agreesWith(layout)) {
            layout = next;
            listener.accept(next);
        }
    }
}
