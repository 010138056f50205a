package dev.dreamdisk.hfsl.settings;

/** The writes under which a datasheet's terabytes hold. */
enum TbwWorkload {
    /** JEDEC's enterprise workload: small writes at random, half of them on a twentieth of a full drive. */
    JESD219,
    SEQUENTIAL;

    /** JESD219's three zones: their shares of the writes, and of the addresses. */
    private static final double[] ZONE_WRITES = {0.5, 0.3, 0.2};

    private static final double[] ZONE_SIZES = {0.05, 0.15, 0.8};
    private static final double MEAN_REQUEST_BYTES = 7.8e3;

    /** The share of its requests that are of 4 KiB or less. */
    private static final double SMALL_REQUESTS = 0.77;

    /** The theory is of one log. A drive that keeps hot data apart would outlast its rating. */
    void requireKnownCost(Settings settings) {
        if (this == JESD219 && !settings.text(Setting.SEPARATION).equals("off")) {
            throw new IllegalArgumentException("rated_tbw cannot be turned into cycles for JESD219 under separation="
                    + settings.text(Setting.SEPARATION) + "; give rated_cycles, a rating for writes in order with"
                    + " tbw_workload=sequential, or a drive with separation=off, like the profile sata");
        }
    }

    /** The bytes that the main area takes for each of the host's, by theory. */
    double amplification(Settings settings) {
        if (this == SEQUENTIAL) {
            return 1;
        }
        long unitBytes = settings.bytes(Setting.ALLOCATION_UNIT);
        if (unitBytes > 0) {
            double unitsPerRequest = 1 - SMALL_REQUESTS + SMALL_REQUESTS / settings.smallWritesPerUnit();
            return Math.max(1, unitsPerRequest * (double) unitBytes / MEAN_REQUEST_BYTES);
        }
        double cached = settings.cachesInSlc()
                ? (double) settings.bytes(Setting.SLC_CACHE) / (double) settings.bytes(Setting.SIZE)
                : 0;
        return ofZones(1 + settings.number(Setting.SPARE) + cached, cached);
    }

    /**
     * A page reaches the main area unless it is rewritten while the host fills the cache, which is {@code cached} drives
     * large. A log of {@code room} times the live data then comes round once in {@code room / amplification} drive writes,
     * and GC moves each page that has not arrived anew meanwhile.
     */
    private static double ofZones(double room, double cached) {
        double low = 1e-3;
        double high = 1e3;
        while (high / low > 1 + 1e-6) {
            double guess = Math.sqrt(low * high);
            double programs = 0;
            for (int zone = 0; zone < ZONE_WRITES.length; zone++) {
                double arriving = ZONE_WRITES[zone] * Math.exp(-ZONE_WRITES[zone] / ZONE_SIZES[zone] * cached);
                programs += arriving / -Math.expm1(-arriving / ZONE_SIZES[zone] * room / guess);
            }
            low = programs > guess ? guess : low;
            high = programs > guess ? high : guess;
        }
        return low;
    }
}
