package dev.dreamdisk.tools.replay;

import dev.dreamdisk.hfsl.policy.Policies;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.settings.Sizes;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.RequestKind;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.tools.inspect.Ending;
import dev.dreamdisk.tools.inspect.Figures;
import dev.dreamdisk.tools.text.Human;
import dev.dreamdisk.tools.text.TextTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Every combination of the values given for some settings.
 *
 * @param keys the settings that have more than one value
 * @param combinations each with every setting that was given; the last key varies fastest
 */
public record Sweep(List<String> keys, List<Map<String, String>> combinations) {
    private static final int MAX_COMBINATIONS = 1024;

    /** Values are separated by commas. */
    public static Sweep of(Map<String, String> given) {
        List<String> keys = new ArrayList<>();
        List<Map<String, String>> combinations = List.of(Map.of());
        for (Map.Entry<String, String> entry : given.entrySet()) {
            List<String> values = Stream.of(entry.getValue().split(",", -1))
                    .map(Setting.named(entry.getKey())::normalize)
                    .distinct()
                    .toList();
            if (values.size() > 1) {
                keys.add(entry.getKey());
            }
            if ((long) values.size() * combinations.size() > MAX_COMBINATIONS) {
                throw new IllegalArgumentException(
                        "the sweep has more than " + MAX_COMBINATIONS + " combinations; give fewer values");
            }
            combinations = combinations.stream()
                    .flatMap(earlier -> values.stream().map(value -> with(earlier, entry.getKey(), value)))
                    .toList();
        }
        return new Sweep(keys, combinations);
    }

    /** A drive without a size of its own gets the one that fits. The results are in the order of the combinations. */
    public List<Replay.Result> run(Replay.Plan plan, DoubleConsumer progress) {
        List<Settings> drives = combinations.stream()
                .map(combination -> settingsFor(plan, combination))
                .toList();
        double[] done = new double[drives.size()];
        return IntStream.range(0, drives.size())
                .parallel()
                .mapToObj(index -> {
                    try {
                        return Replay.run(plan, drives.get(index), share -> {
                            done[index] = share;
                            progress.accept(Arrays.stream(done).average().orElse(1));
                        });
                    } catch (IOException failure) {
                        throw new UncheckedIOException(failure);
                    }
                })
                .toList();
    }

    /** What tells a run from the others, like {@code ssw=1K coding=plain}. */
    public String label(int run) {
        return keys.stream()
                .map(key -> key + "=" + combinations.get(run).get(key))
                .collect(Collectors.joining(" "));
    }

    /** The runs side by side. Life is what the host could write in it, over that of the first run. */
    public TextTable table(List<Replay.Result> results) {
        TextTable table = new TextTable(keys.size())
                .row(Stream.concat(
                                keys.stream(),
                                Stream.of(
                                        "NAND pages",
                                        "updates",
                                        "PCM sectors",
                                        "WA",
                                        "all WA",
                                        "damage",
                                        "stress",
                                        "life"))
                        .toList());
        double first = results.get(0).lifetimeBytes();
        for (int run = 0; run < results.size(); run++) {
            Figures figures = results.get(run).figures();
            double life = results.get(run).lifetimeBytes() / first;
            table.row(Stream.concat(
                            keys.stream().map(combinations.get(run)::get),
                            Stream.of(
                                    Human.count(figures.count(Counter.PAGES_WRITTEN)),
                                    Human.count(figures.count(Counter.PAGE_UPDATES)),
                                    Human.count(figures.count(Counter.PCM_SECTORS_WRITTEN)),
                                    Human.format("%.2f", figures.amplification()),
                                    Human.format("%.2f", figures.totalAmplification()),
                                    figures.papers().isPresent() ? Human.format("%.2f", figures.meanDamage()) : "-",
                                    Human.count(figures.tally().stress()),
                                    Double.isFinite(life) && life > 0
                                            ? Human.format("%.2fx", life)
                                                    + (Ending.isExtrapolated(figures.status()) ? " (extrapolated)" : "")
                                            : "-"))
                    .toList());
        }
        return table;
    }

    public boolean variesTiming() {
        return keys.stream()
                .map(Setting::named)
                .anyMatch(setting -> setting.group() == Setting.Group.TIMING
                        || List.of(Setting.PROFILE, Setting.CHANNELS, Setting.QUEUE_BATCH, Setting.QUEUE_TIMER_US)
                                .contains(setting));
    }

    /** The runs' speeds side by side. */
    public TextTable timingTable(List<Replay.Result> results) {
        TextTable table = new TextTable(keys.size())
                .row(Stream.concat(keys.stream(), Stream.of("IOPS", "mean read", "mean write", "dispatches"))
                        .toList());
        for (int run = 0; run < results.size(); run++) {
            Tally tally = results.get(run).figures().tally();
            table.row(Stream.concat(
                            keys.stream().map(combinations.get(run)::get),
                            Stream.of(
                                    (Double.isNaN(tally.iops()) ? "-" : Human.count(tally.iops()))
                                            + (results.get(run).overloaded() ? " (overloaded)" : ""),
                                    Human.duration(1e-6 * tally.meanLatencyMicros(RequestKind.READ)),
                                    Human.duration(1e-6 * tally.meanLatencyMicros(RequestKind.WRITE)),
                                    Human.count((double) tally.get(Counter.DISPATCHES))))
                    .toList());
        }
        return table;
    }

    private static Settings settingsFor(Replay.Plan plan, Map<String, String> combination) {
        Settings settings = Settings.of(
                Map.of(Setting.SIZE.key(), Long.toString(plan.space().driveBytes())), combination);
        if (settings.bytes(Setting.SIZE) < plan.space().bytes()) {
            throw new IllegalArgumentException("the trace needs "
                    + Sizes.format(plan.space().driveBytes()) + ", more than size=" + settings.text(Setting.SIZE)
                    + "; leave the size out" + (plan.space().isPacked() ? "" : ", or add --pack"));
        }
        if (plan.loops() == Replay.UNTIL_WORN_OUT && settings.is(Setting.RETIRE, "off")) {
            throw new IllegalArgumentException("under retire=off a drive never wears out; give --loops N");
        }
        Policies.of(settings);
        return settings;
    }

    private static Map<String, String> with(Map<String, String> map, String key, String value) {
        Map<String, String> longer = new LinkedHashMap<>(map);
        longer.put(key, value);
        return longer;
    }
}
