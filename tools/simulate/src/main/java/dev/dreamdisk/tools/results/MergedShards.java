package dev.dreamdisk.tools.results;

import dev.dreamdisk.tools.origin.Shard;
import dev.dreamdisk.tools.text.Human;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The files of a sweep's parts, merged.
 *
 * @param runs each once, in the sweep's order
 * @param problems a sentence for each file that is unreadable or doubled, and one for what is missing
 * @param unsampled a sentence for each part whose runs have no series
 */
public record MergedShards(List<RunResult> runs, List<String> problems, List<String> unsampled) {
    private static final int MAX_LISTED = 64;

    private record RunInFile(String file, RunResult run) {
        String place() {
            return file + (run.shard() == null ? "" : " (part " + run.shard() + ")");
        }
    }

    /** Runs of different sweeps are refused, as only the user knows which is meant. */
    public static MergedShards merge(List<Path> files) throws IOException {
        List<String> problems = new ArrayList<>();
        List<RunInFile> members = new ArrayList<>();
        for (Path file : files) {
            try {
                ResultFile.read(file).forEach(run -> members.add(new RunInFile(ResultFile.nameOf(file), run)));
            } catch (IOException refused) {
                problems.add(String.valueOf(refused.getMessage()));
            }
        }
        if (members.isEmpty()) {
            return new MergedShards(
                    List.of(),
                    problems.isEmpty()
                            ? List.of("there are no runs in what was given; give the other parts too")
                            : problems,
                    List.of());
        }
        SweepIdentity sweep = members.get(0).run.sweepIdentity();
        for (RunInFile found : members) {
            if (!found.run.sweepIdentity().equals(sweep)) {
                throw new IOException(found.place() + " does not belong with "
                        + members.get(0).place() + ": "
                        + found.run.sweepIdentity().differenceFrom(sweep)
                        + "; give the results of one sweep");
            }
        }
        Map<Integer, RunInFile> kept = byNumber(members);
        problems.addAll(doubled(members, kept));
        List<Integer> missing = IntStream.rangeClosed(1, sweep.runs())
                .boxed()
                .filter(number -> !kept.containsKey(number))
                .toList();
        if (!missing.isEmpty()) {
            problems.add(missing(missing, sweep.runs(), members));
        }
        return new MergedShards(
                kept.values().stream().map(found -> found.run.unsharded()).toList(),
                problems,
                unsampled(kept.values()));
    }

    private static List<String> unsampled(Collection<RunInFile> kept) {
        Map<String, List<Integer>> runsByPlace = new LinkedHashMap<>();
        kept.stream()
                .filter(found -> found.run.series() == null)
                .forEach(found -> runsByPlace
                        .computeIfAbsent(found.place(), any -> new ArrayList<>())
                        .add(found.run.number()));
        return runsByPlace.entrySet().stream()
                .map(entry -> entry.getKey() + " has no series for " + named("run", entry.getValue())
                        + "; give its replay --series /dev/null as well as --json")
                .toList();
    }

    /** The first run found with each number. */
    private static Map<Integer, RunInFile> byNumber(List<RunInFile> runs) {
        Map<Integer, RunInFile> first = new TreeMap<>();
        runs.forEach(found -> first.putIfAbsent(found.run.number(), found));
        return first;
    }

    private static List<String> doubled(List<RunInFile> members, Map<Integer, RunInFile> kept) {
        Map<String, List<Integer>> runsByPlace = new LinkedHashMap<>();
        Set<Integer> seen = new HashSet<>();
        for (RunInFile found : members) {
            int number = found.run.number();
            if (!seen.add(number)) {
                RunInFile first = Objects.requireNonNull(kept.get(number));
                String place = found.place()
                        + " doubles " + first.file
                        + (found.run.scores().equals(first.run.scores()) ? "" : ", with other figures,");
                runsByPlace.computeIfAbsent(place, any -> new ArrayList<>()).add(number);
            }
        }
        return runsByPlace.entrySet().stream()
                .map(entry -> entry.getKey() + " in " + named("run", entry.getValue()))
                .toList();
    }

    /** Each run is named by the largest part, in a split that was used, that would bring no run twice. */
    private static String missing(List<Integer> numbers, int runs, List<RunInFile> members) {
        List<Integer> splits = members.stream()
                .map(found -> found.run.shard())
                .filter(Objects::nonNull)
                .map(Shard::parts)
                .distinct()
                .sorted()
                .toList();
        Set<Integer> left = new HashSet<>(numbers);
        List<Shard> shards = new ArrayList<>();
        for (int number : numbers) {
            if (left.contains(number)) {
                Shard shard = splits.stream()
                        .map(parts -> Shard.holding(number, parts))
                        .filter(part -> IntStream.rangeClosed(1, runs)
                                .filter(part::holds)
                                .allMatch(left::contains))
                        .findFirst()
                        .orElse(new Shard(number, runs));
                left.removeIf(shard::holds);
                shards.add(shard);
            }
        }
        return named("part", shards) + (shards.size() == 1 ? " is" : " are") + " missing, with " + named("run", numbers)
                + " of " + runs;
    }

    private static String named(String noun, List<?> items) {
        return noun + (items.size() == 1 ? " " : "s ") + Human.some(items, MAX_LISTED);
    }
}
