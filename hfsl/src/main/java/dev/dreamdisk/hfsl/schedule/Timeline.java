package dev.dreamdisk.hfsl.schedule;

import dev.dreamdisk.hfsl.stats.Tally;
import java.util.Arrays;

/**
 * Modelled time, in seconds: each channel does one thing at a time, and a request ends when its last command does.
 * NAND's channels are numbered first, and PCM's after them. Owned by the HFSL thread.
 */
public final class Timeline {
    private final Tally tally;
    private final double[] busyUntil;
    private double arrival;
    private double completion;
    private double lastRead;
    private double activeUntil;
    private boolean background;

    public Timeline(int channels, Tally tally) {
        this.tally = tally;
        busyUntil = new double[channels];
    }

    public void begin(double arrivalSeconds) {
        arrival = arrivalSeconds;
        completion = arrivalSeconds;
        lastRead = arrivalSeconds;
        background = false;
    }

    /** Commands in the background hold their channels, but the request does not wait for them. */
    public void background(boolean on) {
        background = on;
        lastRead = arrival;
    }

    public void read(int channel, double micros) {
        lastRead = hold(channel, arrival, micros);
    }

    /** A write starts after the read that its data came from. */
    public void write(int channel, double micros) {
        hold(channel, lastRead, micros);
    }

    public void end(boolean write) {
        tally.addRequest(write, completion - arrival, Math.max(0, completion - Math.max(arrival, activeUntil)));
        activeUntil = Math.max(activeUntil, completion);
    }

    public double completion() {
        return completion;
    }

    /** Makes every channel idle. */
    public void reset() {
        Arrays.fill(busyUntil, 0);
        activeUntil = 0;
        begin(0);
    }

    private double hold(int channel, double earliest, double micros) {
        double seconds = micros * 1e-6;
        double end = (earliest > busyUntil[channel] ? earliest : busyUntil[channel]) + seconds;
        busyUntil[channel] = end;
        tally.addBusy(channel, seconds);
        if (!background && end > completion) {
            completion = end;
        }
        return end;
    }
}
