package dev.dreamdisk.tools.inspect;

import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The text exposition format. Each number of {@link WearJson} is a metric named after its keys. */
public final class Prometheus {
    private static final Pattern LABELLED = Pattern.compile("(.*)\\.(?:(min|mean|max|p\\d+)|(\\d+))");

    private Prometheus() {}

    public static String of(String image, DriveStatus status, boolean sinceMark) {
        Map<String, String> counters = Arrays.stream(Counter.values())
                .filter(counter -> counter != Counter.RETIRED_BLOCKS)
                .collect(Collectors.toMap(counter -> counter.group() + "." + counter.key(), Counter::label));
        String imageLabel =
                "image=\"" + image.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + "\"";
        StringBuilder text = new StringBuilder();
        Set<String> described = new HashSet<>();
        WearJson.of(status, sinceMark)
                .put("worn_out", status.wornOut() ? 1 : 0)
                .flatten()
                .forEach((path, value) -> {
                    if (value instanceof Number number
                            && !Double.isNaN(number.doubleValue())
                            && !path.equals("schema")) {
                        Matcher parts = LABELLED.matcher(path);
                        String key = parts.matches() ? parts.group(1) : path;
                        String label = key.equals(path)
                                ? ""
                                : parts.group(2) != null
                                        ? ",stat=\"" + parts.group(2) + "\""
                                        : ",index=\"" + parts.group(3) + "\"";
                        boolean counter = counters.containsKey(key);
                        String name = "dreamdisk_" + key.replace('.', '_') + (counter ? "_total" : "");
                        if (described.add(name)) {
                            text.append("# HELP " + name + " "
                                    + counters.getOrDefault(key, key + " of 'dreamdisk wear --json'") + "\n");
                            text.append("# TYPE " + name + (counter ? " counter\n" : " gauge\n"));
                        }
                        text.append(name + "{" + imageLabel + label + "} " + value + "\n");
                    }
                });
        return text.toString();
    }
}
