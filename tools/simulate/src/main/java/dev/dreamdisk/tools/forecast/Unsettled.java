package dev.dreamdisk.tools.forecast;

/** Why the workload since a drive's mark cannot be carried forward yet. */
public sealed interface Unsettled {
    /** The host has written nothing. */
    record NoWrites() implements Unsettled {}

    /** The flash has been programmed {@code laps} times over, and garbage collection shows its cost after {@code needed}. */
    record TooFewLaps(double laps, double needed) implements Unsettled {}

    /** Wear levelling has yet to move the static data. */
    record AwaitsLevelling() implements Unsettled {}

    /** The share of the drive that holds data is still growing. */
    record Filling(double mappedShare) implements Unsettled {}

    /** Write amplification is still rising or falling. */
    record Drifting(boolean rising) implements Unsettled {}
}
