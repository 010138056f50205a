package dev.dreamdisk.tools.trace.table;

import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceOptions;
import dev.dreamdisk.tools.trace.line.LineFields;
import dev.dreamdisk.tools.trace.line.NumberReader;
import dev.dreamdisk.tools.trace.line.TraceLine;
import dev.dreamdisk.tools.trace.line.WordCache;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Understands the values of an operation column. */
public final class OperationNames {
    /**
     * What a value stands for.
     *
     * @param operation null for a row that is left out
     * @param given whether the user said so
     */
    public record OperationMeaning(
            @Nullable TraceOperation operation, boolean flushFirst, boolean fua, boolean given) {}

    /** The kernel's letters: F for a flush first, the operation, F for FUA, and flags that do not matter here. */
    private static final Pattern RWBS = Pattern.compile("(f?)(wz|[rwd])e?(f?)a?s?m?u?");

    private final WordCache spellings = new WordCache();
    private final List<OperationMeaning> meanings = new ArrayList<>();
    private final Map<String, Optional<TraceOperation>> codes;
    private final TraceOptions options;

    public OperationNames(Map<String, Optional<TraceOperation>> codes, TraceOptions options) {
        this.codes = codes;
        this.options = options;
    }

    static boolean knows(String text, Map<String, Optional<TraceOperation>> codes, TraceOptions options) {
        return meaning(text, codes, options) != null;
    }

    public OperationMeaning of(LineFields fields, int field) throws IOException {
        byte[] bytes = fields.line().bytes;
        int known = spellings.get(bytes, fields.start(field), fields.end(field));
        if (known != WordCache.UNKNOWN) {
            return meanings.get(known);
        }
        OperationMeaning meaning = meaning(fields.text(field), codes, options);
        if (meaning == null) {
            throw unknown(fields.line(), fields.text(field));
        }
        if (!meanings.contains(meaning)) {
            meanings.add(meaning);
        }
        spellings.put(bytes, fields.start(field), fields.end(field), meanings.indexOf(meaning));
        return meaning;
    }

    private IOException unknown(TraceLine line, String text) {
        if (text.isEmpty()) {
            return line.damaged("the operation is empty; mend or remove the line");
        }
        String cause = "the operation " + TraceLine.quote(text);
        if (codes.isEmpty() && text.matches("[01]")) {
            return line.error(cause + " is a read in some traces and a write in others; add --operations"
                    + " 0=read,1=write or --operations 0=write,1=read");
        }
        return line.damaged(cause + " is unknown; mend the line, or add --operations VALUE=read|write|trim|flush|skip");
    }

    /** What a value of the operation column stands for, or null if it is unknown. */
    public static @Nullable OperationMeaning meaning(
            String text, Map<String, Optional<TraceOperation>> codes, TraceOptions options) {
        String name = text.toLowerCase(Locale.ROOT);
        BigDecimal number = NumberReader.valueOf(name);
        if (number != null && !options.operations.containsKey(name) && !codes.containsKey(name)) {
            name = number.stripTrailingZeros().toPlainString();
        }
        Optional<TraceOperation> given = options.operations.get(name);
        Optional<TraceOperation> stated = given != null ? given : codes.get(name);
        if (stated != null) {
            return new OperationMeaning(stated.orElse(null), false, false, given != null);
        }
        Matcher letters = RWBS.matcher(name);
        if (letters.matches()) {
            return new OperationMeaning(
                    usual(letters.group(2)),
                    !letters.group(1).isEmpty(),
                    !letters.group(3).isEmpty(),
                    false);
        }
        TraceOperation operation = usual(name);
        return operation == null ? null : new OperationMeaning(operation, false, false, false);
    }

    private static @Nullable TraceOperation usual(String name) {
        return switch (name) {
            case "r", "rd", "read", "reads", "diskread" -> TraceOperation.READ;
            case "w", "wr", "write", "writes", "diskwrite" -> TraceOperation.WRITE;
            case "t", "d", "trim", "discard", "unmap", "deallocate", "wz", "write_zeroes" -> TraceOperation.TRIM;
            case "f", "ff", "ffs", "fn", "fns", "flush", "diskflush", "sync", "fsync", "datasync", "fdatasync" ->
                TraceOperation.FLUSH;
            default -> null;
        };
    }
}
