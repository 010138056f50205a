package dev.dreamdisk.tools.trace;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The points in a request's life at which a trace may show it, the best to replay first. */
public enum BlockEvent {
    /** The request is sent to the device. Device-mapper and md devices have no such event. */
    ISSUE('D'),
    QUEUE('Q'),
    INSERT('I'),
    COMPLETE('C'),
    /** The device turned the request back, and it will be issued again. */
    REQUEUE('R');

    /** The event's letter, as blkparse prints it and {@code --event} takes it. */
    public final char letter;

    BlockEvent(char letter) {
        this.letter = letter;
    }

    public static @Nullable BlockEvent ofLetter(int letter) {
        return switch (letter & ~0x20) {
            case 'D' -> ISSUE;
            case 'Q' -> QUEUE;
            case 'I' -> INSERT;
            case 'C' -> COMPLETE;
            case 'R' -> REQUEUE;
            default -> null;
        };
    }

    /** The event that a letter, a tracepoint's name or a word in a table stands for, or null. */
    public static @Nullable BlockEvent named(String name) {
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
