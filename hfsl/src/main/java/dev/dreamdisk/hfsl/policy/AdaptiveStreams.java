package dev.dreamdisk.hfsl.policy;

import dev.dreamdisk.hfsl.api.BlockView;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.api.PageHistory;
import dev.dreamdisk.hfsl.api.StreamPolicy;
import java.util.Arrays;

/**
 * Learns how long pages live, and gives each the stream that should cost least. A stream stands for a stay: the time
 * until its blocks are collected. A stay costs its length at the price of room, and one move and a further stay if the page
 * outlives it. Written and moved pages have streams of their own, since pages that were written together tend to die
 * together. Times are in drives written, and costs in pages moved.
 */
final class AdaptiveStreams implements StreamPolicy {
    /** At a price of 1, the streams' stays run from this to 30. */
    private static final double SHORTEST_STAY = 0.05;

    private static final double STAY_RATIO = 2.5;

    /** The price of room until GC has run: about that of uniform writes with 40% spare. */
    private static final double FIRST_PRICE = 2;

    private static final int PLANS_PER_DRIVE = 8;
    private static final int FIRST_PLAN_WRITES = 256;

    /** What a plan keeps of all counts, so that they cover a little more than the last drive written. */
    private static final double KEPT = 0.9;

    /** 2^32 over the golden ratio, whose multiples spread evenly and follow no workload. */
    private static final int PROBE_STEP = 0x9E3779B9;

    private final LifeTable[] tables = new LifeTable[RewriteClassifier.GROUPS];

    /**
     * Pages are assigned to streams by category: a written page's is its group, and a moved one's its group and band of
     * age.
     */
    private final StreamAssignment forWritten = new StreamAssignment(RewriteClassifier.GROUPS);

    private final StreamAssignment forMoved = new StreamAssignment(RewriteClassifier.GROUPS * LifeTable.BANDS);
    private final double[] stays = new double[StreamAssignment.STREAMS];

    /** While a group is planned: by band, what a page that has just been moved at that age will still cost. */
    private final double[] futureCost = new double[LifeTable.BANDS];

    private RewriteClassifier classifier = new RewriteClassifier(0);
    private int pages;
    private int pagesPerBlock;
    private int probe;
    private long writes;
    private long nextPlan = FIRST_PLAN_WRITES;
    private double recentWrites;
    private double price = FIRST_PRICE;
    private double logPrices;
    private double victims;

    @Override
    public int streams() {
        return 2 * StreamAssignment.STREAMS;
    }

    @Override
    public void start(PageHistory history) {
        pages = history.pages();
        pagesPerBlock = history.pagesPerBlock();
        classifier = new RewriteClassifier(pages);
        Arrays.setAll(tables, group -> new LifeTable(RewriteClassifier.usualInterval(group)));
        plan();
    }

    @Override
    public int written(int page, Hint hint, PageHistory history) {
        recentWrites++;
        if (++writes == nextPlan) {
            nextPlan += Math.min(writes, Math.max(FIRST_PLAN_WRITES, pages / PLANS_PER_DRIVE));
            plan();
        }
        sampleTheLiving(history);
        double age = ageOf(page, history);
        noteDeath(page, age);
        return forWritten.serve(classifier.noteWrite(page, age, hint));
    }

    @Override
    public int moved(int page, PageHistory history) {
        double age = Math.max(0, ageOf(page, history));
        int group = classifier.groupOf(page) == RewriteClassifier.UNKNOWN
                ? classifier.adopt(page, age)
                : classifier.groupOf(page);
        return StreamAssignment.STREAMS + forMoved.serve(group * LifeTable.BANDS + LifeTable.bandOf(age));
    }

    @Override
    public void trimmed(int page, PageHistory history) {
        double age = ageOf(page, history);
        if (noteDeath(page, age)) {
            classifier.noteTrim(page, age);
        }
    }

    /** Updates the price of room from the block that GC had to settle for. */
    @Override
    public void reclaimed(BlockView block) {
        if (block.validShare() > 0 && block.validShare() < 0.999) {
            logPrices += Math.log(MarginalCostGc.priceOf(block) * pages);
            victims++;
        }
    }

    private double ageOf(int page, PageHistory history) {
        return (double) history.age(page) / pages;
    }

    private boolean noteDeath(int page, double age) {
        int group = classifier.groupOf(page);
        if (group != RewriteClassifier.UNKNOWN) {
            tables[group].noteDeath(age);
        }
        return group != RewriteClassifier.UNKNOWN;
    }

    /** Samples the age of one live page for each write, so that all are seen about once in each drive written. */
    private void sampleTheLiving(PageHistory history) {
        probe += PROBE_STEP;
        int page = (int) (Integer.toUnsignedLong(probe) * pages >>> Integer.SIZE);
        int group = classifier.groupOf(page);
        if (group != RewriteClassifier.UNKNOWN) {
            tables[group].noteAlive(ageOf(page, history));
        }
    }

    private void plan() {
        if (victims > 0.5) {
            price = Math.exp(logPrices / victims);
        }
        // The best stay of a page that is seldom written goes as one over the root of the price.
        Arrays.setAll(stays, stream -> SHORTEST_STAY * Math.pow(STAY_RATIO, stream) / Math.sqrt(price));
        for (int group = 0; group < tables.length; group++) {
            tables[group].update(KEPT);
            planGroup(group);
        }
        // An open block is half empty on average.
        double rent = price * pagesPerBlock / 2 * recentWrites / pages;
        forWritten.revise(rent, KEPT);
        forMoved.revise(rent, KEPT);
        recentWrites *= KEPT;
        logPrices *= KEPT;
        victims *= KEPT;
    }

    /**
     * Works out a group's costs from the oldest age down, since a page's cost rests on what it will cost when it is
     * older.
     */
    private void planGroup(int group) {
        for (int band = LifeTable.BANDS - 1; band >= 0; band--) {
            double least = Double.POSITIVE_INFINITY;
            for (int stream = 0; stream < stays.length; stream++) {
                double cost = costOf(tables[group], LifeTable.middleOf(band), band, stays[stream]);
                forMoved.setCost(group * LifeTable.BANDS + band, stream, cost);
                least = Math.min(least, cost);
            }
            futureCost[band] = least;
        }
        for (int stream = 0; stream < stays.length; stream++) {
            forWritten.setCost(group, stream, costOf(tables[group], 0, -1, stays[stream]));
        }
    }

    /**
     * The expected cost of a stay. One that ends in the band in which it began is taken to be repeated until the page
     * dies.
     */
    private double costOf(LifeTable table, double age, int band, double stay) {
        double survival = table.survival(age, stay);
        int endBand = LifeTable.bandOf(age + stay);
        return endBand == band
                ? (price * stay + survival) / Math.max(1e-12, 1 - survival)
                : price * stay + survival * (1 + futureCost[endBand]);
    }
}
