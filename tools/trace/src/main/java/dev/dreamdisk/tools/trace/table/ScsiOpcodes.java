package dev.dreamdisk.tools.trace.table;

import dev.dreamdisk.tools.trace.Operation;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** SCSI's operation codes. */
public final class ScsiOpcodes {
    private ScsiOpcodes() {}

    /** Empty unless the code reads, writes or flushes. UNMAP has its addresses in its data, which no trace holds. */
    public static Optional<Operation> operation(int code) {
        return switch (code) {
            case 0x08, 0x28, 0xa8, 0x88 -> Optional.of(Operation.READ);
            case 0x0a, 0x2a, 0xaa, 0x8a, 0x2e, 0xae, 0x8e -> Optional.of(Operation.WRITE);
            case 0x35, 0x91 -> Optional.of(Operation.FLUSH);
            default -> Optional.empty();
        };
    }

    /** Every code's operation, under each way to write the code in hexadecimal. */
    static Map<String, Optional<Operation>> codes() {
        Map<String, Optional<Operation>> codes = new HashMap<>();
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
