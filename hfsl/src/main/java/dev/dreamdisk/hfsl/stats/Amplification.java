package dev.dreamdisk.hfsl.stats;

/** What theory says of greedy garbage collection. */
public final class Amplification {
    private Amplification() {}

    /** A victim's live share x solves x = e^(-room (1 - x)), {@code room} being capacity over live data. */
    public static double ofUniformWrites(double room) {
        double live = 0;
        double previous = -1;
        for (int i = 0; i < 2000 && live - previous > 1e-7; i++) {
            previous = live;
            live = Math.exp(-room * (1 - live));
        }
        return 1 / (1 - live);
    }

    /** The inverse of {@link #ofUniformWrites}; infinite for no amplification. */
    public static double roomFor(double amplification) {
        double live = 1 - 1 / amplification;
        return live <= 0 ? Double.POSITIVE_INFINITY : -Math.log(live) * amplification;
    }
}
