package dev.dreamdisk.tools.trace;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Tells an issue that repeats an earlier one. A driver may turn a request back before its issue is traced, so a requeue
 * undoes an issue only if that is still in flight. One thread owns it.
 */
final class Requeues {
    /** More than any device has in flight. A trace without completions leaves its old issues here. */
    private static final int MAX_PLACES = 1 << 16;

    private record Place(int device, Operation operation, long offsetBytes) {}

    private final Map<Place, Integer> inFlight = new LinkedHashMap<>();
    private final Map<Place, Integer> turnedBack = new LinkedHashMap<>();

    /** To be told of every event, in order of time. */
    boolean isRepeat(Request request) {
        Place place = new Place(request.device, request.operation, request.offsetBytes);
        if (request.event == Event.ISSUE) {
            put(inFlight, place);
            return take(turnedBack, place);
        }
        if (request.event == Event.COMPLETE) {
            take(inFlight, place);
        } else if (request.event == Event.REQUEUE && take(inFlight, place)) {
            put(turnedBack, place);
        }
        return false;
    }

    private static void put(Map<Place, Integer> counts, Place place) {
        counts.merge(place, 1, Integer::sum);
        if (counts.size() > MAX_PLACES) {
            counts.remove(counts.keySet().iterator().next());
        }
    }

    private static boolean take(Map<Place, Integer> counts, Place place) {
        Integer count = counts.remove(place);
        if (count != null && count > 1) {
            counts.put(place, count - 1);
        }
        return count != null;
    }
}
