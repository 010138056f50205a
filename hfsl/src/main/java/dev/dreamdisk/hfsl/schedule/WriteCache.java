package dev.dreamdisk.hfsl.schedule;

/** When the drive's RAM has room. A write stays in it until its program ends. */
final class WriteCache {
    private final long capacityBytes;
    private final TimeHeap releases = new TimeHeap();
    private long usedBytes;
    private double lastRelease;

    /** Room that a write had to wait for is not there earlier for the next. */
    private double roomSince;

    WriteCache(long capacityBytes) {
        this.capacityBytes = capacityBytes;
    }

    boolean exists() {
        return capacityBytes > 0;
    }

    boolean hasRoomAt(double time, int bytes) {
        while (releases.earliest() <= time) {
            usedBytes -= releases.remove();
        }
        return usedBytes + bytes <= capacityBytes;
    }

    /** When bytes that are ready at this time are in. What waits for a wordline to fill always gets in. */
    double admit(double ready, int bytes) {
        while (!hasRoomAt(Math.max(ready, roomSince), bytes) && releases.size() > 0) {
            roomSince = releases.earliest();
        }
        usedBytes += bytes;
        return Math.max(ready, roomSince);
    }

    void release(double time, int bytes) {
        if (bytes > 0) {
            releases.add(time, bytes);
            lastRelease = Math.max(lastRelease, time);
        }
    }

    /** When the programs so far have ended. */
    double drained() {
        return lastRelease;
    }

    /** Ends the programs at once. */
    void reset() {
        hasRoomAt(Double.MAX_VALUE, 0);
        lastRelease = 0;
        roomSince = 0;
    }
}
