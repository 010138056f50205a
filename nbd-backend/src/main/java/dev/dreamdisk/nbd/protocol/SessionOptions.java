package dev.dreamdisk.nbd.protocol;

import dev.dreamdisk.nbd.export.Errno;
import dev.dreamdisk.nbd.export.Export;
import org.jspecify.annotations.Nullable;

/**
 * What one client and the server have agreed on, and so which of its requests are valid.
 *
 * @param structured whether structured replies are on
 * @param blockStatus whether the client chose the {@code base:allocation} context
 */
public record SessionOptions(long sizeBytes, boolean readOnly, boolean structured, boolean blockStatus) {
    /** The longest read or write. The specification asks every server to take this much. */
    public static final int MAX_PAYLOAD_BYTES = 32 << 20;

    private static final int HAS_FLAGS = 1;
    private static final int READ_ONLY = 1 << 1;
    private static final int SEND_FLUSH = 1 << 2;
    private static final int SEND_FUA = 1 << 3;
    private static final int SEND_TRIM = 1 << 5;
    private static final int SEND_WRITE_ZEROES = 1 << 6;
    private static final int SEND_DF = 1 << 7;
    private static final int CAN_MULTI_CONN = 1 << 8;
    private static final int SEND_CACHE = 1 << 10;
    private static final int SEND_FAST_ZERO = 1 << 11;

    /** The options of a client that negotiates nothing, such as the kernel. */
    public static SessionOptions simple(Export export) {
        return new SessionOptions(export.sizeBytes(), export.isReadOnly(), false, false);
    }

    public int transmissionFlags() {
        int always = HAS_FLAGS | SEND_FLUSH | SEND_FUA | CAN_MULTI_CONN | SEND_CACHE;
        int access = readOnly ? READ_ONLY : SEND_TRIM | SEND_WRITE_ZEROES | SEND_FAST_ZERO;
        return always | access | (structured ? SEND_DF : 0);
    }

    /** The error that the specification gives this request, or null if it is valid. */
    public @Nullable Errno refusal(RequestHeader request) {
        RequestType command = request.command();
        if (command == RequestType.UNKNOWN || !command.allows(request.flags())) {
            return Errno.EINVAL;
        }
        if (!structured && (request.flags() & RequestHeader.FLAG_DF) != 0) {
            return Errno.EINVAL;
        }
        if (readOnly && command.changes()) {
            return Errno.EPERM;
        }
        long offset = request.offset();
        long length = request.length();
        if (offset < 0 || offset > sizeBytes - length) {
            return command == RequestType.WRITE || command == RequestType.WRITE_ZEROES ? Errno.ENOSPC : Errno.EINVAL;
        }
        boolean oversized = length > MAX_PAYLOAD_BYTES;
        if (oversized && structured && command == RequestType.READ) {
            return Errno.EOVERFLOW;
        }
        boolean valid = switch (command) {
            case READ, WRITE -> !oversized;
            case FLUSH -> offset == 0 && length == 0;
            case BLOCK_STATUS -> blockStatus && length > 0;
            default -> true;
        };
        return valid ? null : Errno.EINVAL;
    }

    SessionOptions withStructured() {
        return new SessionOptions(sizeBytes, readOnly, true, blockStatus);
    }

    SessionOptions withBlockStatus(boolean selected) {
        return new SessionOptions(sizeBytes, readOnly, structured, selected);
    }
}
