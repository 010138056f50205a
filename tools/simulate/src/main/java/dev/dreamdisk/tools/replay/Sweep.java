package dev.dreamdisk.tools.replay;

import dev.dreamdisk.hfsl.drive.SettingWarnings;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.settings.Sizes;
import dev.dreamdisk.tools.origin.Shard;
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
import org.jspecify.annotations.Nullable;

/**
 * Every combination of the values given for some settings.
 *
 * @param keys the settings that have more than one value
 * @param combinations each with every setting that was given; the last key varies fastest
 */
public record Sweep(List<String> keys, List<Map<String, String>> combinations) {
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
            if ((long) values.size() * combinations.size() > Shard.MAX_RUNS) {
                throw new IllegalArgumentException(
                        "the sweep has more than " + Shard.MAX_RUNS + " combinations; give fewer values");
            }
            combinations = combinations.stream()
                    .flatMap(earlier -> values.stream().map(value -> with(earlier, entry.getKey(), value)))
                    .toList();
        }
        return new Sweep(keys, combinations);
    }

    /**
     * The sweep as arguments of {@code --set}, in a canonical order: the fixed settings by name, and then the swept
     * ones in turn.
     */
    public List<String> assignments() {
        return Stream.concat(
                        combinations.get(0).keySet().stream()
                                .filter(key -> !keys.contains(key))
                                .sorted(),
                        keys.stream())
                .map(key -> key + "="
                        + combinations.stream()
                                .map(combination -> combination.get(key))
                                .distinct()
                                .collect(Collectors.joining(",")))
                .toList();
    }

    /** The numbers of a shard's runs, or with null of all runs. They count from 1. */
    public List<Integer> numbers(@Nullable Shard shard) {
        return IntStream.rangeClosed(1, combinations.size())
                .filter(number -> shard == null || shard.holds(number))
                .boxed()
                .toList();
    }

    /** The swept settings of the run with this number. */
    public Map<String, String> swept(int number) {
        Map<String, String> swept = new LinkedHashMap<>(combinations.get(number - 1));
        swept.keySet().retainAll(keys);
        return swept;
    }

    /** A drive without a size of its own gets the one that fits. The results are in the order of the combinations. */
    public List<Replay.Result> run(Replay.Plan plan, DoubleConsumer progress) {
        return run(plan, numbers(null), null, progress);
    }

    /**
     * Makes only the runs with these numbers. All drives are checked, so that a sweep that cannot be finished is
     * refused by every part. Each run's requests go to {@code requests}, if that is given.
     */
    public List<Replay.Result> run(
            Replay.Plan plan, List<Integer> numbers, @Nullable RequestTable requests, DoubleConsumer progress) {
        List<Settings> drives = combinations.stream()
                .map(combination -> settingsFor(plan, combination))
                .toList();
        Replay.Starts starts = new Replay.Starts(
                plan, numbers.stream().map(number -> drives.get(number - 1)).toList());
        double[] done = new double[numbers.size()];
        IntStream indices = IntStream.range(0, numbers.size());
        // A parallel stream takes two threads even on one core, and so twice the memory that a job was sized for.
        return (Runtime.getRuntime().availableProcessors() > 1 ? indices.parallel() : indices)
                .mapToObj(index -> {
                    try {
                        int number = numbers.get(index);
                        RequestLog log = requests == null ? null : requests.newLog(number);
                        return Replay.run(plan, starts, drives.get(number - 1), log, share -> {
                            done[index] = share;
                            progress.accept(Arrays.stream(done).average().orElse(1));
                        });
                    } catch (IOException failure) {
                        throw new UncheckedIOException(failure);
                    }
                })
                .toList();
    }

    /** Whether the size is the user's own, and not made to fit the trace. */
    public boolean givesSize() {
        return combinations.get(0).containsKey(Setting.SIZE.key());
    }

    public boolean variesTiming() {
        return keys.stream()
                .map(Setting::named)
                .anyMatch(setting -> setting.group() == Setting.Group.TIMING
                        || List.of(Setting.PROFILE, Setting.CHANNELS, Setting.QUEUE_BATCH, Setting.QUEUE_TIMER_US)
                                .contains(setting));
    }

    private static Settings settingsFor(Replay.Plan plan, Map<String, String> combination) {
        if (!combination.containsKey(Setting.SIZE.key()) && combination.containsKey(Setting.RATED_TBW.key())) {
            // A size made to fit the trace is not the rating's, so the settings must hold without one.
            Settings.of(combination);
        }
        Settings settings = Settings.of(
                Map.of(Setting.SIZE.key(), Long.toString(plan.space().driveBytes())), combination);
        if (settings.bytes(Setting.SIZE) < plan.space().bytes()) {
            throw new IllegalArgumentException("the trace needs "
                    + Sizes.format(plan.space().driveBytes()) + ", more than size=" + settings.text(Setting.SIZE)
                    + "; leave the size out" + (plan.space().isPacked() ? "" : ", or add --pack"));
        }
        if (plan.loops() == Replay.UNTIL_WORN_OUT && !settings.isOn(Setting.RETIRE)) {
            throw new IllegalArgumentException("under retire=off a drive never wears out; give --loops N");
        }
        SettingWarnings.requirePolicies(settings);
        return settings;
    }

    private static Map<String, String> with(Map<String, String> map, String key, String value) {
        Map<String, String> longer = new LinkedHashMap<>(map);
        longer.put(key, value);
        return longer;
    }
}
