package dev.dreamdisk.tools.cli;

import dev.dreamdisk.hfsl.api.Fault;
import dev.dreamdisk.hfsl.settings.Durations;
import dev.dreamdisk.hfsl.settings.Sizes;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that place a fault. */
final class FaultOptions {
    @Option(
            names = "--range",
            paramLabel = "FROM-TO",
            description = "Only requests that touch these bytes, like 1M-2M; TO is left out. Default: the whole drive.")
    private @Nullable String range;

    @Option(names = "--after-writes", paramLabel = "N", description = "Begin once N more writes have succeeded.")
    private @Nullable Long afterWrites;

    @Option(names = "--count", paramLabel = "N", description = "End after N hits. Default: no end, and one power cut.")
    private @Nullable Long count;

    @Option(
            names = "--chance",
            paramLabel = "P",
            description = "Hit this share of the requests, like 0.01 or 1%%. Default: 1.")
    private @Nullable String chance;

    @Option(names = "--delay", paramLabel = "TIME", description = "For slow, like 200us or 2s. Default: 50ms.")
    private @Nullable String delay;

    @Option(
            names = "--tear",
            paramLabel = "BYTES",
            description = "For power-cut: tear writes at multiples of this, like 512. Default: 4K.")
    private @Nullable String tear;

    @Option(names = "--seed", paramLabel = "N", description = "Decides every chance. Default: the fault's number.")
    private @Nullable Long seed;

    boolean areGiven() {
        return Stream.of(range, afterWrites, count, chance, delay, tear, seed).anyMatch(Objects::nonNull);
    }

    Fault place(Fault.Kind kind) {
        Fault fault = Fault.of(kind);
        if (range != null) {
            String[] ends = range.split("-", -1);
            if (ends.length != 2 || ends[0].isEmpty()) {
                throw new IllegalArgumentException(
                        "--range cannot be '" + range + "'; write it like 1M-2M, or 1M- for the rest of the drive");
            }
            fault = fault.withRange(Sizes.parse(ends[0]), ends[1].isEmpty() ? Fault.TO_THE_END : Sizes.parse(ends[1]));
        }
        fault = afterWrites == null ? fault : fault.withAfterWrites(afterWrites);
        fault = count == null ? fault : fault.withCount(count);
        fault = chance == null ? fault : fault.withChance(shareOf(chance));
        fault = delay == null
                ? fault
                : fault.withDelay(Duration.ofNanos(Math.round(Durations.parseSeconds(delay) * 1e9)));
        fault = tear == null ? fault : fault.withTear(Sizes.parse(tear));
        fault = seed == null ? fault : fault.withSeed(seed);
        // Even the whole drive, or a certainty, makes a power cut wait for a write.
        boolean waits = kind == Fault.Kind.POWER_CUT && fault.afterWrites() == 0 && (range != null || chance != null);
        return waits ? fault.withAfterWrites(1) : fault;
    }

    private static double shareOf(String text) {
        try {
            return text.endsWith("%")
                    ? new BigDecimal(text.substring(0, text.length() - 1))
                            .movePointLeft(2)
                            .doubleValue()
                    : new BigDecimal(text).doubleValue();
        } catch (NumberFormatException | ArithmeticException notANumber) {
            throw new IllegalArgumentException(
                    "--chance cannot be '" + text + "'; write it like 0.01 or 1%", notANumber);
        }
    }
}
