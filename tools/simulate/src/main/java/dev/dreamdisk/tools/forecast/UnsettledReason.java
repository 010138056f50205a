package dev.dreamdisk.tools.forecast;

/** Why the workload since a drive's mark cannot be carried forward yet. */
public sealed interface UnsettledReason {
    /** The host has written nothing. */
    record NoWrites() implements UnsettledReason {}

    /** The flash has been programmed {@code laps} times over, and garbage collection shows its cost after {@code needed}. */
    record TooFewLaps(double laps, double needed) implements UnsettledReason {}

    /** Wear levelling has yet to move the static data. */
    record AwaitsLevelling() implements UnsettledReason {}

    /** The share of the drive that holds data is still growing. */
    record Filling(double mappedShare) implements UnsettledReason {}

    /** Write amplification is still rising or falling. */
    record Drifting(boolean rising) implements UnsettledReason {}
}
