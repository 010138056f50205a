package dev.dreamdisk.hfsl.policy;

import java.util.stream.IntStream;

/**
 * How fast one group's pages die at each age, as an actuary would count it: deaths over the time lived at that age. So
 * pages that never die count too. Ages are in drives written.
 */
final class LifeTable {
    /**
     * The bands of age: three to every two doublings, from about 1/1,600 of a drive. The last has no end, and starts at
     * 16 drives.
     */
    static final int BANDS = 24;

    private static final int BAND_OF_ONE = 17;
    private static final double BANDS_PER_DOUBLING = 1.5;
    private static final double[] STARTS = IntStream.rangeClosed(0, BANDS)
            .mapToDouble(band -> band == 0 ? 0 : Math.pow(2, (band - BAND_OF_ONE) / BANDS_PER_DOUBLING))
            .toArray();

    /**
     * The weight of the expected rate, in deaths, against those seen. Neighbours die together, so a few deaths say
     * little.
     */
    private static final double PRIOR_DEATHS = 100;

    private final double usualInterval;
    private final double[] deaths = new double[BANDS];
    private final double[] lived = new double[BANDS];
    private final double[] rates = new double[BANDS];

    /** The rate, integrated up to each band's start. */
    private final double[] decays = new double[BANDS + 1];

    LifeTable(double usualInterval) {
        this.usualInterval = usualInterval;
    }

    static int bandOf(double age) {
        double band = BAND_OF_ONE + Math.log(age) * (BANDS_PER_DOUBLING / Math.log(2));
        return (int) Math.max(0, Math.min(BANDS - 1, band));
    }

    static double middleOf(int band) {
        return (STARTS[band] + STARTS[band + 1]) / 2;
    }

    void noteDeath(double age) {
        deaths[bandOf(age)]++;
    }

    /** Counts one page that lives at this age while a drive is written. */
    void noteAlive(double age) {
        lived[bandOf(age)]++;
    }

    /** Brings {@link #survival} up to date, and then keeps this share of the counts. */
    void update(double kept) {
        for (int band = 0; band < BANDS; band++) {
            // The rate of a Poisson process after two such intervals and then a silence as long as the age.
            double expected = 3 / (2 * usualInterval + middleOf(band));
            rates[band] = (deaths[band] + PRIOR_DEATHS) / (lived[band] + PRIOR_DEATHS / expected);
            decays[band + 1] = decays[band] + rates[band] * (STARTS[band + 1] - STARTS[band]);
            deaths[band] *= kept;
            lived[band] *= kept;
        }
    }

    /** The chance that a page of this age lives so much longer. */
    double survival(double age, double longer) {
        return Math.exp(decayAt(age) - decayAt(age + longer));
    }

    private double decayAt(double age) {
        int band = bandOf(age);
        return decays[band] + rates[band] * (age - STARTS[band]);
    }
}
