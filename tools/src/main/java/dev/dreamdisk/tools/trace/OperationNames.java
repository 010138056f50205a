package dev.dreamdisk.tools.trace;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Understands the values of an operation column. One thread owns it. */
final class OperationNames {
    private static final Operation[] OPERATIONS = Operation.values();
    private static final int SKIP = OPERATIONS.length;

    private final Spellings spellings = new Spellings();
    private final Map<String, Operation> codes;
    private final TraceOptions options;

    OperationNames(Map<String, Operation> codes, TraceOptions options) {
        this.codes = codes;
        this.options = options;
    }

    static boolean knows(String text, Map<String, Operation> codes, TraceOptions options) {
        return meaning(text, codes, options) != Spellings.UNKNOWN;
    }

    /** Null for an operation that the user asked to skip. */
    @Nullable
    Operation of(Fields fields, int field) throws IOException {
        byte[] bytes = fields.line().bytes;
        int meaning = spellings.get(bytes, fields.start(field), fields.end(field));
        if (meaning == Spellings.UNKNOWN) {
            meaning = meaning(fields.text(field), codes, options);
            if (meaning == Spellings.UNKNOWN) {
                throw unknown(fields.line(), fields.text(field));
            }
            spellings.put(bytes, fields.start(field), fields.end(field), meaning);
        }
        return meaning == SKIP ? null : OPERATIONS[meaning];
    }

    private IOException unknown(Line line, String text) {
        if (text.isEmpty()) {
            return line.error("the operation is empty; mend or remove the line");
        }
        String cause = "the operation " + Line.quote(text);
        if (codes.isEmpty() && text.matches("[01]")) {
            return line.error(cause + " is a read in some traces and a write in others; say which, as in"
                    + " --operations 0=read,1=write");
        }
        return line.error(cause + " is unknown; mend the line, or add --operations VALUE=read|write|trim|flush|skip");
    }

    @SuppressWarnings("EnumOrdinal") // Ordinals stay inside this class.
    private static int meaning(String text, Map<String, Operation> codes, TraceOptions options) {
        String name = text.toLowerCase(Locale.ROOT);
        BigDecimal number = Numbers.valueOf(name);
        if (number != null && !options.operations.containsKey(name)) {
            name = number.stripTrailingZeros().toPlainString();
        }
        Optional<Operation> given = options.operations.get(name);
        if (given != null) {
            return given.map(Operation::ordinal).orElse(SKIP);
        }
        Operation operation = codes.containsKey(name) ? codes.get(name) : usual(name);
        return operation == null ? Spellings.UNKNOWN : operation.ordinal();
    }

    /** The short ones of more than a letter are the kernel's RWBS strings. */
    private static @Nullable Operation usual(String name) {
        return switch (name) {
            case "r", "rd", "read", "reads", "diskread", "rs", "ra", "rm", "rsm", "ram" -> Operation.READ;
            case "w", "wr", "write", "writes", "diskwrite", "ws", "wm", "wsm", "wfs", "wfsm" -> Operation.WRITE;
            case "t", "d", "ds", "trim", "discard", "unmap", "deallocate" -> Operation.TRIM;
            case "f", "ff", "fn", "flush", "sync", "fsync", "datasync", "fdatasync" -> Operation.FLUSH;
            default -> null;
        };
    }
}
