package dev.dreamdisk.tools.trace.table;

import dev.dreamdisk.tools.trace.TraceOperation;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** SCSI's operation codes. */
public final class ScsiOpcodes {
    private ScsiOpcodes() {}

    /** Empty unless the code reads, writes or flushes. UNMAP has its addresses in its data, which no trace holds. */
    public static Optional<TraceOperation> operation(int code) {
        return switch (code) {
            case 0x08, 0x28, 0xa8, 0x88 -> Optional.of(TraceOperation.READ);
            case 0x0a, 0x2a, 0xaa, 0x8a, 0x2e, 0xae, 0x8e -> Optional.of(TraceOperation.WRITE);
            case 0x35, 0x91 -> Optional.of(TraceOperation.FLUSH);
            default -> Optional.empty();
        };
    }

    /** Every code's operation, under each way to write the code in hexadecimal. */
    static Map<String, Optional<TraceOperation>> codes() {
        Map<String, Optional<TraceOperation>> codes = new HashMap<>();
        for (int code = 0; code < 256; code++) {
            String digits = Integer.toHexString(code);
            for (String spelling : new String[] {digits, code < 16 ? "0" + digits : digits}) {
                codes.put(spelling, operation(code));
                codes.put("0x" + spelling, operation(code));
            }
        }
        return codes;
    }
}
