package dev.dreamdisk.tools.metrics;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code [HOST:]PORT} of {@code --metrics}. The host is not looked up yet. */
public record MetricsAddress(String host, int port) {
    private static final Pattern FORM = Pattern.compile("(?:([^:\\[\\]/\\s]+|\\[[^\\]]+\\]):)?(\\d{1,5})");
    private static final int MAX_PORT = 65_535;

    @Override
    public String toString() {
        return host + ":" + port;
    }

    public static MetricsAddress parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (!parts.matches() || Integer.parseInt(parts.group(2)) > MAX_PORT) {
            throw new IllegalArgumentException("--metrics '" + text
                    + "' is not [HOST:]PORT with a port up to 65535, like 9810, 0.0.0.0:9810 or [::1]:9810");
        }
        return new MetricsAddress(
                Objects.requireNonNullElse(parts.group(1), "127.0.0.1"), Integer.parseInt(parts.group(2)));
    }
}
