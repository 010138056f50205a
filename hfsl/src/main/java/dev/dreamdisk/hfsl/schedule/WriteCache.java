package dev.dreamdisk.hfsl.schedule;

import dev.dreamdisk.hfsl.schedule.PendingDieWork.Booking;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/** Models how full the drive's write cache is. A write stays in it until its program ends. */
final class WriteCache {
    /** So many bytes leave when this program ends. */
    record Release(Booking program, int bytes) {
        double end() {
            return program.end();
        }
    }

    private final long capacityBytes;
    private final CompletionQueue<Release> releases = new CompletionQueue<>(Release::end);
    private final Map<Die, Booking> lastPrograms = new HashMap<>();
    private long usedBytes;
    private long admittedBytes;

    /** Room that a write had to wait for is not there earlier for the next. */
    private double roomSince;

    WriteCache(long capacityBytes) {
        this.capacityBytes = capacityBytes;
    }

    boolean exists() {
        return capacityBytes > 0;
    }

    boolean hasRoomAt(double time, int bytes) {
        while (releases.hasEndedBy(time)) {
            usedBytes -= releases.remove().bytes;
        }
        return usedBytes + bytes <= capacityBytes;
    }

    /** When bytes that are ready at this time are in. What waits for a wordline to fill always gets in. */
    double admit(double ready, int bytes) {
        while (!hasRoomAt(Math.max(ready, roomSince), bytes) && !releases.isEmpty()) {
            roomSince = releases.earliest();
        }
        usedBytes += bytes;
        admittedBytes += bytes;
        return Math.max(ready, roomSince);
    }

    /** How many bytes must have left, in all, for the last ones to get in. */
    long bytesToLeave() {
        return admittedBytes - Math.max(usedBytes, capacityBytes);
    }

    void release(Die die, Release release) {
        releases.add(release);
        lastPrograms.merge(die, release.program, (last, next) -> next.end() >= last.end() ? next : last);
    }

    /** Of each die, the program that ends last of all that the cache has given it. */
    Collection<Booking> lastPrograms() {
        return lastPrograms.values();
    }

    /** Ends the programs at once. */
    void reset() {
        hasRoomAt(Double.MAX_VALUE, 0);
        lastPrograms.clear();
        roomSince = 0;
    }
}
