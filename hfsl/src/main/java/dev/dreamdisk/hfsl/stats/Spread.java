package dev.dreamdisk.hfsl.stats;

/** A quantity's least, mean and greatest value over the wordlines. */
public record Spread(double min, double mean, double max) {}
