package dev.dreamdisk.model.device;

import java.util.List;

/**
 * How long each operation takes in its die or PCM channel, in microseconds. PCM times are per sector.
 *
 * @param read by page of the wordline, the LSB page first; and so is {@code program}
 * @param retryExtra what a step of read retry takes beside sensing the page again
 * @param softRead what a soft read adds
 */
public record Timings(
        List<Double> read,
        List<Double> program,
        double retryExtra,
        double softRead,
        double slcRead,
        double slcProgram,
        double erase,
        double pcmRead,
        double pcmWrite) {}
