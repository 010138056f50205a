package dev.dreamdisk.tools.results;

import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.tools.origin.Shard;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Checks that a result's options, number, label, part and settings all tell of the same run. */
final class SweepConsistency {
    private static final String SET = "--set=";

    /** A drive rounds these, so it may hold what was given for another run. */
    private static final Set<String> ROUNDED =
            Set.of(Setting.SIZE.key(), Setting.PCM_SIZE.key(), Setting.JOURNAL_SIZE.key(), Setting.SLC_CACHE.key());

    private SweepConsistency() {}

    /** A contradiction is an {@link IllegalArgumentException} that names both sides. */
    static void check(RunResult run) {
        SweepIdentity sweep = run.sweepIdentity();
        if (run.number() < 1 || run.number() > sweep.runs() || sweep.runs() > Shard.MAX_RUNS) {
            throw new IllegalArgumentException("run.sweep has run " + run.number() + " of " + sweep.runs()
                    + ", but runs count from 1, and a sweep has at most " + Shard.MAX_RUNS);
        }
        Map<String, List<String>> choices = choices(sweep.options());
        require("run.sweep.keys", run.keys(), "run.options sweep", List.copyOf(choices.keySet()));
        long runs = choices.values().stream()
                .mapToLong(List::size)
                .reduce(1, (product, size) -> Math.min(Integer.MAX_VALUE, product * size));
        require("run.sweep.runs", (long) sweep.runs(), "run.options give", runs);

        // The last key varies fastest.
        List<String> values = new ArrayList<>();
        int stride = sweep.runs();
        for (List<String> choice : choices.values()) {
            stride /= choice.size();
            values.add(choice.get((run.number() - 1) / stride % choice.size()));
        }
        require("run.sweep.values", run.values(), "run.options give run " + run.number(), values);

        Shard shard = run.shard();
        if (shard != null && !shard.holds(run.number())) {
            throw new IllegalArgumentException("run.shard is " + shard + ", but run " + run.number() + " is in part "
                    + Shard.holding(run.number(), shard.parts()));
        }
        choices.forEach((key, choice) -> {
            String given = values.get(run.keys().indexOf(key));
            String held = run.settings().getOrDefault(key, given);
            if (choice.contains(held) && !given.equals("auto") && !ROUNDED.contains(key)) {
                require("settings." + key, held, "run.sweep.values has", given);
            }
        });
    }

    /** The values of each swept setting. */
    private static Map<String, List<String>> choices(List<String> options) {
        Map<String, List<String>> choices = new LinkedHashMap<>();
        for (String option : options) {
            int equals = option.indexOf('=', SET.length());
            if (option.startsWith(SET) && equals > 0 && option.indexOf(',', equals) > 0) {
                choices.put(
                        option.substring(SET.length(), equals),
                        List.of(option.substring(equals + 1).split(",", -1)));
            }
        }
        return choices;
    }

    private static <T> void require(String key, T found, String source, T expected) {
        if (!found.equals(expected)) {
            throw new IllegalArgumentException(key + " is " + found + ", but " + source + " " + expected);
        }
    }
}
