package dev.dreamdisk.hfsl.policy;

import dev.dreamdisk.hfsl.api.StreamPolicy;
import java.util.Arrays;

/**
 * Gives each category of page the cheapest of a few streams. An open stream holds room of its own, so one that saves less than
 * that costs is left out.
 */
final class StreamAssignment {
    static final int STREAMS = StreamPolicy.MAX_STREAMS / 2;

    /** By category and stream, in moves for each page. */
    private final double[][] costs;

    /** By category, the pages that came lately. */
    private final double[] demand;

    private final int[] choices;
    private final double[] savings = new double[STREAMS];

    StreamAssignment(int categories) {
        costs = new double[categories][STREAMS];
        demand = new double[categories];
        choices = new int[categories];
    }

    /** Counts one more page of the category, and returns its stream. */
    int serve(int category) {
        demand[category]++;
        return choices[category];
    }

    void setCost(int category, int stream, double moves) {
        costs[category][stream] = moves;
    }

    /**
     * Assigns the categories anew, among the streams that would have saved the recent pages at least {@code rent}. The
     * counts of those pages then decay to the share {@code kept}.
     */
    void revise(double rent, double kept) {
        int open = (1 << STREAMS) - 1;
        for (int least = choose(open); savings[least] < rent && Integer.bitCount(open) > 1; least = choose(open)) {
            open &= ~(1 << least);
        }
        for (int category = 0; category < demand.length; category++) {
            demand[category] *= kept;
        }
    }

    /** Chooses among the streams whose bits are set, and returns the one that would be missed least. */
    private int choose(int open) {
        Arrays.setAll(savings, stream -> (open >> stream & 1) == 0 ? Double.POSITIVE_INFINITY : 0);
        for (int category = 0; category < costs.length; category++) {
            int best = cheapest(costs[category], open);
            int others = open & ~(1 << best);
            choices[category] = best;
            if (others != 0) {
                savings[best] +=
                        demand[category] * (costs[category][cheapest(costs[category], others)] - costs[category][best]);
            }
        }
        return cheapest(savings, open);
    }

    private static int cheapest(double[] byStream, int among) {
        int best = Integer.numberOfTrailingZeros(among);
        for (int stream = best + 1; stream < STREAMS; stream++) {
            best = (among >> stream & 1) != 0 && byStream[stream] < byStream[best] ? stream : best;
        }
        return best;
    }
}
