package dev.dreamdisk.tools.results;

import dev.dreamdisk.tools.text.Json;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** A run over time: columns of one length, with NaN where a sample has no value. Immutable. */
public final class Series {
    public static final int MAX_SAMPLES = 200;

    /** The names of these, in lower case, are promised to users. docs/reference/replay.md says what each is. */
    public enum Column {
        SECONDS,
        REQUESTS,
        HOST_BYTES_WRITTEN,
        WRITE_AMPLIFICATION,
        TOTAL_AMPLIFICATION,
        CUMULATIVE_WRITE_AMPLIFICATION,
        FREE_BLOCKS,
        PE_CYCLES_MIN,
        PE_CYCLES_MEAN,
        PE_CYCLES_MAX,
        WEAR_SPREAD,
        LIFE_USED,
        READ_LATENCY_MEAN_US,
        READ_LATENCY_P50_US,
        READ_LATENCY_P99_US,
        READ_LATENCY_P999_US,
        WRITE_LATENCY_MEAN_US,
        WRITE_LATENCY_P50_US,
        WRITE_LATENCY_P99_US,
        WRITE_LATENCY_P999_US
    }

    private final Map<Column, List<Double>> columns = new EnumMap<>(Column.class);

    public Series(Function<Column, List<Double>> values) {
        for (Column column : Column.values()) {
            columns.put(column, values.apply(column));
        }
    }

    static Series read(Node node) {
        int size = node.at(Json.word(Column.SECONDS)).list(Node::number).size();
        if (size > MAX_SAMPLES) {
            throw new IllegalArgumentException(node.path() + " has " + size + " samples, more than " + MAX_SAMPLES);
        }
        return new Series(column -> node.at(Json.word(column)).list(Node::numberIfAny, size));
    }

    public List<Double> get(Column column) {
        return Objects.requireNonNull(columns.get(column));
    }

    public int size() {
        return get(Column.SECONDS).size();
    }

    public Json json() {
        Json json = new Json();
        columns.forEach((column, values) -> json.put(
                Json.word(column), values.stream().map(Series::shortest).toList()));
        return json;
    }

    /** A count is written without a point or an exponent. */
    private static Number shortest(Double value) {
        return value == (double) value.longValue() ? (Number) value.longValue() : value;
    }
}
