package dev.dreamdisk.hfsl.policy;

import dev.dreamdisk.hfsl.api.StreamPolicy;
import java.util.Arrays;

/**
 * Gives each sort of page the cheapest of a few streams. An open stream holds room of its own, so one that saves less than
 * that costs is left out.
 */
final class StreamAssignment {
    static final int STREAMS = StreamPolicy.MAX_STREAMS / 2;

    /** By sort and stream, in moves for each page. */
    private final double[][] costs;

    /** By sort, the pages that came lately. */
    private final double[] demand;

    private final int[] choices;
    private final double[] savings = new double[STREAMS];

    StreamAssignment(int sorts) {
        costs = new double[sorts][STREAMS];
        demand = new double[sorts];
        choices = new int[sorts];
    }

    /** Counts one more page of the sort, and returns its stream. */
    int serve(int sort) {
        demand[sort]++;
        return choices[sort];
    }

    void setCost(int sort, int stream, double moves) {
        costs[sort][stream] = moves;
    }

    /** Chooses anew, among the streams that would have saved the recent pages {@code rent}. Then it keeps a share of those. */
    void revise(double rent, double kept) {
        int open = (1 << STREAMS) - 1;
        for (int least = choose(open); savings[least] < rent && Integer.bitCount(open) > 1; least = choose(open)) {
            open &= ~(1 << least);
        }
        for (int sort = 0; sort < demand.length; sort++) {
            demand[sort] *= kept;
        }
    }

    /** Chooses among the streams whose bits are set, and returns the one that would be missed least. */
    private int choose(int open) {
        Arrays.setAll(savings, stream -> (open >> stream & 1) == 0 ? Double.POSITIVE_INFINITY : 0);
        for (int sort = 0; sort < costs.length; sort++) {
            int best = cheapest(costs[sort], open);
            int others = open & ~(1 << best);
            choices[sort] = best;
            if (others != 0) {
                savings[best] += demand[sort] * (costs[sort][cheapest(costs[sort], others)] - costs[sort][best]);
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
