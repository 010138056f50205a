package dev.dreamdisk.tools.trace;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Remembers which {@link Event} each word stands for. One thread owns it. */
final class EventNames {
    private static final Event[] EVENTS = Event.values();
    private static final int NONE = EVENTS.length;

    private final Spellings spellings = new Spellings();
    private final Function<String, @Nullable Event> meaning;

    EventNames(Function<String, @Nullable Event> meaning) {
        this.meaning = meaning;
    }

    /** Null for an event that is never a request. */
    @SuppressWarnings("EnumOrdinal") // Ordinals stay inside this class.
    @Nullable
    Event in(Fields row, int field) {
        byte[] bytes = row.line().bytes;
        int known = spellings.get(bytes, row.start(field), row.end(field));
        if (known == Spellings.UNKNOWN) {
            Event event = meaning.apply(row.text(field));
            known = event == null ? NONE : event.ordinal();
            spellings.put(bytes, row.start(field), row.end(field), known);
        }
        return known == NONE ? null : EVENTS[known];
    }
}
