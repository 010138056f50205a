package dev.dreamdisk.hfsl.schedule;

/** One request in modelled time, in seconds. */
final class Job {
    /** When the host made it. Its latency counts from here. */
    double issued;

    /** When the drive took it, which is later if the drive's queue was full. */
    double arrival;

    /** When its next command could start: its data is in, and its place is known. */
    double ready;

    double completion;

    /** When the data for its next program has been read, in the foreground and in the background. */
    double lastRead;

    double lastBackgroundRead;

    /** Its steps that wait for a dispatch, not counting those that it will not wait for. */
    int queued;

    Job start(double issuedSeconds, double arrivalSeconds) {
        issued = issuedSeconds;
        arrival = arrivalSeconds;
        ready = arrivalSeconds;
        completion = arrivalSeconds;
        lastRead = arrivalSeconds;
        lastBackgroundRead = arrivalSeconds;
        return this;
    }

    /** False while one of its commands waits for a dispatch. */
    boolean isKnown() {
        return queued == 0;
    }
}
