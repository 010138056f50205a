package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.BlockEvent;
import dev.dreamdisk.tools.trace.TraceFormat;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.TraceUnits;
import dev.dreamdisk.tools.trace.Units;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * What {@code blktrace} writes: the kernel's {@code struct blk_io_trace}, in the byte order of the traced machine.
 *
 * <pre>
 * 0      4         8        16       24     28      32   36      40   44     46       48
 * magic  sequence  time_ns  sector   bytes  action  pid  device  cpu  error  pdu_len  payload
 * </pre>
 */
final class BlktraceSource extends BinarySource {
    private static final int TIME = 8;
    private static final int SECTOR = 16;
    private static final int BYTES = 24;
    private static final int ACTION = 28;
    private static final int DEVICE = 36;
    private static final int CPU = 40;
    private static final int PAYLOAD_BYTES = 46;
    private static final int RECORD_BYTES = 48;

    private static final int MAGIC = 0x65617400;
    private static final int VERSION = 7;
    private static final int MINOR_BITS = 20;

    // The action's upper half holds these categories, and its lowest byte the event.
    private static final int WRITE = 1 << 17;
    private static final int FLUSH = 1 << 18;
    private static final int PASSTHROUGH = 1 << 25;
    private static final int NOTIFY = 1 << 26;
    private static final int DISCARD = 1 << 29;
    private static final int FUA = 1 << 31;

    private final byte[] payload = new byte[1 << 16];
    private int lastCpu;
    private long lastTime;

    BlktraceSource(InputStream in, String head, String name, ReadContext context) {
        super(TraceFormat.BLKTRACE, new TraceUnits(1, Units.SECTOR, 1), in, name, RECORD_BYTES, context);
        record.order(head.startsWith("eat") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    }

    static boolean recognises(String head) {
        return head.matches("(?s)([\\x01-\\x08]tae|eat[\\x01-\\x08]).*");
    }

    @Override
    boolean hasEvents() {
        return true;
    }

    @Override
    boolean parse(TraceRequest request) throws IOException {
        checkMagic();
        read(payload, Short.toUnsignedInt(record.getShort(PAYLOAD_BYTES)));
        int action = record.getInt(ACTION);
        if ((action & NOTIFY) != 0) {
            return false;
        }
        request.device = devices.numbered(
                Integer.toUnsignedLong(record.getInt(DEVICE)),
                number -> (number >> MINOR_BITS) + "," + (number & (1 << MINOR_BITS) - 1),
                place);
        BlockEvent event = eventOf(action);
        if (!events.wantsOfKernel(event, request.device) || event == null) {
            return false;
        }
        request.event = event;
        request.lengthBytes = bytes(Integer.toUnsignedLong(record.getInt(BYTES)), units.sizeBytes(), "size");
        if ((action & PASSTHROUGH) != 0 || (request.lengthBytes == 0 && (action & FLUSH) == 0)) {
            events.leaveOutCommand(event, commands, place);
            return false;
        }
        if (request.lengthBytes == 0) {
            request.operation = TraceOperation.FLUSH;
        } else {
            request.operation = (action & DISCARD) != 0
                    ? TraceOperation.TRIM
                    : (action & WRITE) != 0 ? TraceOperation.WRITE : TraceOperation.READ;
            request.offsetBytes = bytes(record.getLong(SECTOR), units.offsetBytes(), "sector");
            request.flushFirst = (action & FLUSH) != 0;
            request.fua = (action & FUA) != 0;
        }
        request.timeNanos = time();
        return true;
    }

    private void checkMagic() throws IOException {
        int magic = record.getInt(0);
        if ((magic & ~0xff) != MAGIC) {
            throw place.error("no blktrace record starts here; the file is damaged");
        }
        if ((magic & 0xff) != VERSION) {
            throw place.error("this is blktrace's format " + (magic & 0xff) + ", and only " + VERSION
                    + " can be read; pipe in the text of 'blkparse'");
        }
    }

    private static @Nullable BlockEvent eventOf(int action) {
        return switch (action & 0xff) {
            case 1 -> BlockEvent.QUEUE;
            case 6 -> BlockEvent.REQUEUE;
            case 7 -> BlockEvent.ISSUE;
            case 8 -> BlockEvent.COMPLETE;
            case 12 -> BlockEvent.INSERT;
            default -> null;
        };
    }

    /** In a pipe, the CPUs' buffers follow each other in no order of time. */
    private long time() throws IOException {
        long time = record.getLong(TIME);
        if (time < lastTime && record.getInt(CPU) != lastCpu) {
            clock.startRun();
        }
        lastTime = time;
        lastCpu = record.getInt(CPU);
        return clock.moveTo(time, 0, units.timeNanos(), place);
    }
}
