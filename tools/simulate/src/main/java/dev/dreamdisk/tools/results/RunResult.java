package dev.dreamdisk.tools.results;

import dev.dreamdisk.tools.origin.Shard;
import dev.dreamdisk.tools.text.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One run's JSON, with all that is shown of it read and checked. Immutable.
 *
 * @param json every key, known or not
 * @param values those of the swept settings
 */
public record RunResult(
        Map<String, @Nullable Object> json,
        String traceName,
        String driveKind,
        List<String> keys,
        List<String> values,
        int number,
        @Nullable Shard shard,
        Scores scores,
        LatencyCdf reads,
        LatencyCdf writes,
        @Nullable Series series,
        Map<String, String> settings,
        List<String> notes) {
    public static RunResult of(Json json) {
        return read(new Node("", json.plain()));
    }

    static RunResult read(Node result) {
        Membership sweep = Membership.read(result.at("run"));
        Node series = result.child("series");
        Map<String, String> settings = new LinkedHashMap<>();
        result.at("settings").children().forEach((key, value) -> settings.put(key, value.text()));
        RunResult run = new RunResult(
                valuesOf(result),
                result.at("trace.name").text(),
                result.at("drive_kind").text(),
                sweep.keys(),
                result.at("run.sweep.values").list(Node::text, sweep.keys().size()),
                result.at("run.sweep.number").count(sweep.runs()),
                shardAt(result.at("run").child("shard")),
                Scores.read(result),
                LatencyCdf.read(result.at("latency_cdf.read")),
                LatencyCdf.read(result.at("latency_cdf.write")),
                series.value() == null ? null : Series.read(series),
                settings,
                result.at("notes").list(Node::text));
        SweepPlace.check(run);
        return run;
    }

    /** What tells it from the others, like {@code ssw=1K coding=plain}. */
    public String label() {
        return IntStream.range(0, keys.size())
                .mapToObj(index -> keys.get(index) + "=" + values.get(index))
                .collect(Collectors.joining(" "));
    }

    Membership membership() {
        return Membership.read(new Node("", json).at("run"));
    }

    /** As the whole sweep would have given it. */
    RunResult unsharded() {
        Map<String, @Nullable Object> whole = new LinkedHashMap<>(json);
        Map<String, @Nullable Object> run = valuesOf(new Node("", json).at("run"));
        run.put("shard", null);
        whole.put("run", run);
        return read(new Node("", whole));
    }

    private static Map<String, @Nullable Object> valuesOf(Node object) {
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        object.children().forEach((key, node) -> values.put(key, node.value()));
        return values;
    }

    private static @Nullable Shard shardAt(Node node) {
        try {
            return node.value() == null ? null : Shard.parse(node.text());
        } catch (IllegalArgumentException refused) {
            throw node.wrong("a part like \"2/8\"");
        }
    }
}
