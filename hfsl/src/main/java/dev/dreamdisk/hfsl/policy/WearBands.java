package dev.dreamdisk.hfsl.policy;

import dev.dreamdisk.hfsl.api.DataClass;

/** Which wear suits which data. Wear is taken in bands, so that a policy can break the ties. */
final class WearBands {
    private static final double BAND_SHARE = 0.02;

    /** Cold data does not stay for ever, so the most worn blocks are kept for static data. */
    private static final double COLD_CEILING = 1.05;

    private WearBands() {}

    /** A whole number that is higher for a better match. */
    static double rank(double wear, double meanWear, DataClass data) {
        double band = Math.floor(wear / Math.max(1, BAND_SHARE * meanWear));
        return data == DataClass.STATIC || (data != DataClass.HOT && wear <= COLD_CEILING * meanWear) ? band : -band;
    }
}
