package dev.dreamdisk.model.device;

/** How long each operation holds its channel, in microseconds. PCM times are per sector. */
public record Timings(
        double readLsb,
        double readMsb,
        double programLsb,
        double programMsb,
        double erase,
        double pcmRead,
        double pcmWrite) {}
