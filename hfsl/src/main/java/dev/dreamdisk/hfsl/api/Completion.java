package dev.dreamdisk.hfsl.api;

/**
 * A request that has ended, in modelled time. A flush has the offset and the length 0.
 *
 * @param arrivalSeconds counted from the mark, or without one from the drive's start
 * @param latencyMicros from its arrival, so a wait for room in the drive's queue is included
 */
public record Completion(RequestKind kind, long offset, long length, double arrivalSeconds, double latencyMicros) {}
