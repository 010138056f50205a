package dev.dreamdisk.hfsl.schedule;

import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.Pcm;
import dev.dreamdisk.model.device.Timings;
import java.io.IOException;

/** PCM as the rest of the HFSL sees it: each access is timed and counted, but not queued. */
public final class PcmChannels {
    private final Geometry geometry;
    private final Timings timings;
    private final Pcm pcm;
    private final Timeline timeline;
    private final Counters counters;

    public PcmChannels(DriveSpec spec, Pcm pcm, Timeline timeline, Counters counters) {
        geometry = spec.geometry();
        timings = spec.timings();
        this.pcm = pcm;
        this.timeline = timeline;
        this.counters = counters;
    }

    public boolean hasData() {
        return pcm.hasData();
    }

    /** The device itself, for what takes no time. */
    public Pcm device() {
        return pcm;
    }

    /** Writes neighbouring sectors, and counts them in {@code counter}. */
    public void write(int place, int sectors, byte[] source, int offset, Counter counter) throws IOException {
        pcm.write(place, sectors, source, offset);
        timeline.writePcm(channel(place), sectors * timings.pcmWrite());
        counters.add(counter, sectors);
    }

    public void read(int place, int sectors, byte[] target, int offset) throws IOException {
        peek(place, sectors, target, offset);
        timeline.readPcm(channel(place), sectors * timings.pcmRead());
        counters.add(Counter.PCM_SECTORS_READ, sectors);
    }

    /** Reads without taking time or being counted. */
    public void peek(int place, int sectors, byte[] target, int offset) throws IOException {
        pcm.read(place, sectors, target, offset);
    }

    /** PCM is striped over its channels a page's worth at a time. */
    private int channel(int place) {
        return place / geometry.sectorsPerUnit() % geometry.pcmChannels();
    }
}
