package dev.dreamdisk.tools.results;

/**
 * The figures by which runs are compared.
 *
 * @param meanDamage NaN on a chip that has no model of it
 * @param lifetimeBytes infinite for a run that wears nothing
 * @param iops NaN if the requests took no time
 */
public record Scores(
        double pagesWritten,
        double pageUpdates,
        double pcmSectors,
        double amplification,
        double totalAmplification,
        double meanDamage,
        double stress,
        double lifetimeBytes,
        boolean extrapolated,
        double iops,
        boolean overloaded,
        double meanReadMicros,
        double meanWriteMicros,
        double dispatches) {
    static Scores read(Node result) {
        double lifetimeBytes = result.at("lifetime_bytes").numberIfAny();
        return new Scores(
                result.at("nand.pages_written").number(),
                result.at("nand.page_updates").number(),
                result.at("pcm.sectors_written").number(),
                result.at("nand.write_amplification").number(),
                result.at("nand.total_amplification").number(),
                result.at("nand.mean_damage").numberIfAny(),
                result.at("nand.stress").number(),
                Double.isNaN(lifetimeBytes) ? Double.POSITIVE_INFINITY : lifetimeBytes,
                result.at("wear.limit_extrapolated").flag(),
                result.at("timing.iops").numberIfAny(),
                result.at("timing.overloaded").flag(),
                result.at("timing.read_latency_us.mean").number(),
                result.at("timing.write_latency_us.mean").number(),
                result.at("timing.dispatches").number());
    }
}
