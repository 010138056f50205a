package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.BlockEvent;
import dev.dreamdisk.tools.trace.line.LineFields;
import dev.dreamdisk.tools.trace.line.WordCache;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Remembers which {@link BlockEvent} each word stands for. */
final class EventNames {
    private static final BlockEvent[] EVENTS = BlockEvent.values();
    private static final int NONE = EVENTS.length;

    private final WordCache spellings = new WordCache();
    private final Function<String, @Nullable BlockEvent> meaning;

    EventNames(Function<String, @Nullable BlockEvent> meaning) {
        this.meaning = meaning;
    }

    /** Null for an event that is never a request. */
    @SuppressWarnings("EnumOrdinal") // Ordinals stay inside this class.
    @Nullable
    BlockEvent in(LineFields row, int field) {
        byte[] bytes = row.line().bytes;
        int known = spellings.get(bytes, row.start(field), row.end(field));
        if (known == WordCache.UNKNOWN) {
            BlockEvent event = meaning.apply(row.text(field));
            known = event == null ? NONE : event.ordinal();
            spellings.put(bytes, row.start(field), row.end(field), known);
        }
        return known == NONE ? null : EVENTS[known];
    }
}
