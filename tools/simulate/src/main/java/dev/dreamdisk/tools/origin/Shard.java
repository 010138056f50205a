package dev.dreamdisk.tools.origin;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One of the parts that a sweep's runs are dealt to in turn, as cards are. Parts and runs count from 1. */
public record Shard(int part, int parts) {
    /** The most runs that a sweep may have. */
    public static final int MAX_RUNS = 1024;

    private static final Pattern FORM = Pattern.compile("\\s*(\\d{1,9})\\s*/\\s*(\\d{1,9})\\s*");

    public static Shard parse(String text) {
        Matcher form = FORM.matcher(text);
        if (form.matches()) {
            Shard shard = new Shard(Integer.parseInt(form.group(1)), Integer.parseInt(form.group(2)));
            if (shard.part >= 1 && shard.part <= shard.parts) {
                return shard;
            }
        }
        throw new IllegalArgumentException(
                "--shard cannot be '" + text + "'; it takes K/N with K from 1 to N, like 2/8");
    }

    /** The shard that holds this run, when a sweep is split into {@code parts}. */
    public static Shard holding(int run, int parts) {
        return new Shard((run - 1) % parts + 1, parts);
    }

    public boolean holds(int run) {
        return equals(holding(run, parts));
    }

    @Override
    public String toString() {
        return part + "/" + parts;
    }
}
