package dev.dreamdisk.tools.trace;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The points in a request's life at which a trace may show it, the best to replay first. */
public enum Event {
    /** The device is sent it. Device-mapper and md devices have no such event. */
    ISSUE('D'),
    QUEUE('Q'),
    INSERT('I'),
    COMPLETE('C'),
    /** The device turned it back, and it will be issued again. */
    REQUEUE('R');

    /** As blkparse prints it and {@code --event} takes it. */
    final char letter;

    Event(char letter) {
        this.letter = letter;
    }

    static @Nullable Event ofLetter(int letter) {
        return switch (letter & ~0x20) {
            case 'D' -> ISSUE;
            case 'Q' -> QUEUE;
            case 'I' -> INSERT;
            case 'C' -> COMPLETE;
            case 'R' -> REQUEUE;
            default -> null;
        };
    }

    /** For a letter, a tracepoint's name, or a word in a table. */
    static @Nullable Event named(String name) {
        return switch (name.toLowerCase(Locale.ROOT).replaceFirst("^(block:)?block_(rq_)?", "")) {
            case "issue", "issued", "dispatch", "dispatched", "submit", "submitted", "start", "begin" -> ISSUE;
            case "bio_queue", "queue", "queued" -> QUEUE;
            case "insert", "inserted" -> INSERT;
            case "complete", "completed", "completion", "done", "end", "finish", "finished" -> COMPLETE;
            case "requeue" -> REQUEUE;
            default -> name.length() == 1 ? ofLetter(name.charAt(0)) : null;
        };
    }
}
