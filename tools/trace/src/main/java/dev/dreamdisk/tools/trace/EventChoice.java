package dev.dreamdisk.tools.trace;

import dev.dreamdisk.tools.text.Human;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Counts each request once, by one kind of {@link Event}: the user's, or else the best that the trace has. Which that is
 * shows only at the end, since one CPU's file may hold nothing but completions. So the best so far are kept while
 * reading, and {@link #counts} weeds them once they are in order. One thread owns it.
 */
final class EventChoice {

    /** No request waits this long in a queue. */
    private static final long LATE_NANOS = 30 * Units.SECOND;

    private final boolean given;
    private final Requeues requeues = new Requeues();
    private final BitSet devicesWithEvents = new BitSet();
    private final BitSet devicesWithRequests = new BitSet();
    private Event best;
    private boolean keptAny;
    private boolean needsWeeding;
    private boolean hasRequeues;
    private long others;
    private long repeats;
    private long firstEventNanos = Long.MAX_VALUE;
    private long firstRequestNanos = Long.MAX_VALUE;

    EventChoice(@Nullable Event chosen) {
        given = chosen != null;
        best = chosen == null ? Event.COMPLETE : chosen;
    }

    /** Whether an event is worth reading in full. Null is a kind that is never a request. */
    boolean wants(@Nullable Event event, int device) {
        if (device != Spellings.UNKNOWN) {
            devicesWithEvents.set(device);
        }
        boolean wanted = event != null
                && (event == Event.REQUEUE
                        ? !given || best == Event.ISSUE
                        : given ? event == best : event.compareTo(best) <= 0);
        others += wanted ? 0 : 1;
        return wanted;
    }

    /** As {@link #wants}, for the kernel's events, whose completions show which issues a requeue cannot undo. */
    boolean wantsOfKernel(@Nullable Event event, int device) {
        if (event == Event.COMPLETE && (!given || best == Event.ISSUE)) {
            devicesWithEvents.set(device);
            return true;
        }
        return wants(event, device);
    }

    /** Whether an event that was wanted may yet count as a request. */
    boolean mayCount(Event event) {
        return event.compareTo(best) <= 0;
    }

    /** Hears of each request that is kept for now. */
    void keep(Request request) {
        if (!mayCount(request.event)) {
            hasRequeues |= request.event == Event.REQUEUE;
            needsWeeding = true;
            return;
        }
        if (request.event.compareTo(best) < 0) {
            needsWeeding |= keptAny;
            best = request.event;
            devicesWithRequests.clear();
        }
        keptAny = true;
        devicesWithRequests.set(request.device);
    }

    Event chosen() {
        return best;
    }

    boolean needsWeeding() {
        return needsWeeding;
    }

    /** To be asked of each kept request, in order of time. */
    boolean counts(Request request) {
        firstEventNanos = Math.min(firstEventNanos, request.timeNanos);
        boolean again = hasRequeues && best == Event.ISSUE && requeues.isRepeat(request);
        if (request.event != best) {
            others++;
            return false;
        }
        firstRequestNanos = Math.min(firstRequestNanos, request.timeNanos);

        repeats += again ? 1 : 0;
        return !again;
    }

    /** Accounts for a wanted event that moves no sectors. */
    void leaveOutCommand(Event event, Notes.Tally commands, Line place) {
        if (mayCount(event)) {
            commands.add(place);
        } else {
            others++;
        }
    }

    /** With {@code oneDevice}, the silence of the others is no news. */
    void addNotes(Notes notes, List<String> devices, boolean oneDevice) {
        String fix = "; --event picks others";
        if (others > 0) {
            notes.add(Notes.count(others, "other event") + " left out, as only " + best.letter
                    + " events count as requests" + fix);
        }
        if (repeats > 0) {
            notes.add(Notes.count(repeats, "requeued request") + " issued again, and counted once");
        }
        if (firstRequestNanos != Long.MAX_VALUE && firstRequestNanos - firstEventNanos > LATE_NANOS) {
            notes.add(best.letter + " events start "
                    + Human.duration(1e-9 * (double) (firstRequestNanos - firstEventNanos))
                    + " into the trace, so the requests before that were left out" + fix);
        }
        List<String> silent = devicesWithEvents.stream()
                .filter(device -> !oneDevice && !devicesWithRequests.get(device))
                .mapToObj(devices::get)
                .limit(8)
                .toList();
        if (!silent.isEmpty()) {
            notes.add("no " + best.letter + " events, and so no requests, for " + String.join(" and ", silent) + fix);
        }
    }
}
