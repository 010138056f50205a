package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.trace.BlockEvent;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.trace.Units;
import dev.dreamdisk.tools.trace.line.ReadNotes;
import dev.dreamdisk.tools.trace.line.TraceLine;
import dev.dreamdisk.tools.trace.line.WordCache;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Counts each request once, by one kind of {@link BlockEvent}: the user's, or else the best that the trace has. Which that is
 * shows only at the end, since one CPU's file may hold nothing but completions. So the best so far are kept while
 * reading, and {@link #counts} weeds them once they are in order.
 */
public final class EventFilter {

    /** No request waits this long in a queue. */
    private static final long LATE_NANOS = 30 * Units.SECOND;

    private final boolean given;
    private final RequeueTracker requeues = new RequeueTracker();
    private final BitSet devicesWithEvents = new BitSet();
    private final BitSet devicesWithRequests = new BitSet();
    private BlockEvent best;
    private boolean keptAny;
    private boolean needsWeeding;
    private boolean hasRequeues;
    private long others;
    private long repeats;
    private long firstEventNanos = Long.MAX_VALUE;
    private long firstRequestNanos = Long.MAX_VALUE;

    EventFilter(@Nullable BlockEvent chosen) {
        given = chosen != null;
        best = chosen == null ? BlockEvent.COMPLETE : chosen;
    }

    /** Whether an event is worth reading in full. Null is a kind that is never a request. */
    boolean wants(@Nullable BlockEvent event, int device) {
        if (device != WordCache.UNKNOWN) {
            devicesWithEvents.set(device);
        }
        boolean wanted = event != null
                && (event == BlockEvent.REQUEUE
                        ? !given || best == BlockEvent.ISSUE
                        : given ? event == best : event.compareTo(best) <= 0);
        others += wanted ? 0 : 1;
        return wanted;
    }

    /** As {@link #wants}, for the kernel's events, whose completions show which issues a requeue cannot undo. */
    boolean wantsOfKernel(@Nullable BlockEvent event, int device) {
        if (event == BlockEvent.COMPLETE && (!given || best == BlockEvent.ISSUE)) {
            devicesWithEvents.set(device);
            return true;
        }
        return wants(event, device);
    }

    /** Whether an event that was wanted may yet count as a request. */
    boolean mayCount(BlockEvent event) {
        return event.compareTo(best) <= 0;
    }

    /** Notes a request that is kept until the best kind of event is known. */
    public void keep(TraceRequest request) {
        if (!mayCount(request.event)) {
            hasRequeues |= request.event == BlockEvent.REQUEUE;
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

    public BlockEvent chosen() {
        return best;
    }

    public boolean needsWeeding() {
        return needsWeeding;
    }

    /** Whether a kept request is of the chosen kind, and no repeat. To be called for each, in order of time. */
    public boolean counts(TraceRequest request) {
        firstEventNanos = Math.min(firstEventNanos, request.timeNanos);
        boolean again = hasRequeues && best == BlockEvent.ISSUE && requeues.isRepeat(request);
        if (request.event != best) {
            others++;
            return false;
        }
        firstRequestNanos = Math.min(firstRequestNanos, request.timeNanos);

        repeats += again ? 1 : 0;
        return !again;
    }

    /** Accounts for a wanted event that moves no sectors. */
    void leaveOutCommand(BlockEvent event, ReadNotes.LineCounter commands, TraceLine place) {
        if (mayCount(event)) {
            commands.add(place);
        } else {
            others++;
        }
    }

    /** Notes what was left out. With {@code oneDevice}, other devices without requests are not mentioned. */
    public void addNotes(ReadNotes notes, List<String> devices, boolean oneDevice) {
        String fix = "; --event picks others";
        if (others > 0) {
            notes.add(ReadNotes.count(others, "other event") + " left out, as only " + best.letter
                    + " events count as requests" + fix);
        }
        if (repeats > 0) {
            notes.add(ReadNotes.count(repeats, "requeued request") + " issued again, and counted once");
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
