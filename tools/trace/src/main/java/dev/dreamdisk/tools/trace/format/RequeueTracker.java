package dev.dreamdisk.tools.trace.format;

import dev.dreamdisk.tools.trace.BlockEvent;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceRequest;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Tells an issue that repeats an earlier one. A driver may turn a request back before its issue is traced, so a requeue
 * undoes an issue only if that is still in flight.
 */
final class RequeueTracker {
    /** More than any device has in flight. A trace without completions leaves its old issues here. */
    private static final int MAX_PLACES = 1 << 16;

    private record RequestAddress(int device, TraceOperation operation, long offsetBytes) {}

    private final Map<RequestAddress, Integer> inFlight = new LinkedHashMap<>();
    private final Map<RequestAddress, Integer> turnedBack = new LinkedHashMap<>();

    /** Whether this is the second issue of a requeued request. To be called for every event, in order of time. */
    boolean isRepeat(TraceRequest request) {
        RequestAddress place = new RequestAddress(request.device, request.operation, request.offsetBytes);
        if (request.event == BlockEvent.ISSUE) {
            put(inFlight, place);
            return take(turnedBack, place);
        }
        if (request.event == BlockEvent.COMPLETE) {
            take(inFlight, place);
        } else if (request.event == BlockEvent.REQUEUE && take(inFlight, place)) {
            put(turnedBack, place);
        }
        return false;
    }

    private static void put(Map<RequestAddress, Integer> counts, RequestAddress place) {
        counts.merge(place, 1, Integer::sum);
        if (counts.size() > MAX_PLACES) {
            counts.remove(counts.keySet().iterator().next());
        }
    }

    private static boolean take(Map<RequestAddress, Integer> counts, RequestAddress place) {
        Integer count = counts.remove(place);
        if (count != null && count > 1) {
            counts.put(place, count - 1);
        }
        return count != null;
    }
}
