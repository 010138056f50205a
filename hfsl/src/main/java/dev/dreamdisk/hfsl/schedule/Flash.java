package dev.dreamdisk.hfsl.schedule;

import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.Nand;
import dev.dreamdisk.model.device.Sensing;
import dev.dreamdisk.model.device.Timings;
import dev.dreamdisk.model.device.WordlineContent;
import java.io.IOException;

/** NAND as the rest of the HFSL sees it: each command is queued, timed and counted. Owned by the HFSL thread. */
public final class Flash {
    private static final int NOTHING = -1;

    private final Geometry geometry;
    private final Timings timings;
    private final Nand nand;
    private final Scheduler scheduler;
    private final Timeline timeline;
    private final Tally tally;
    private final double programMicros;
    private final Sensing peeked;
    private int peekedWordline = NOTHING;
    private int sensedWordline = NOTHING;

    public Flash(DriveSpec spec, Nand nand, Timeline timeline, Tally tally) {
        geometry = spec.geometry();
        timings = spec.timings();
        this.nand = nand;
        this.timeline = timeline;
        this.tally = tally;
        Settings settings = spec.settings();
        scheduler = new Scheduler(
                geometry, nand, settings.whole(Setting.QUEUE_BATCH), settings.number(Setting.QUEUE_TIMER_US) * 1e-6);
        programMicros = timings.programLsb() + (geometry.planes() == 2 ? timings.programMsb() : 0);
        peeked = nand.newSensing();
    }

    /** The device clock. */
    public double nowSeconds() {
        return scheduler.nowSeconds();
    }

    /**
     * Moves the device clock to the next request. Pages of one wordline share a sensing only within one request, so no
     * cache hides a read from the cells.
     */
    public void begin(double nowSeconds) throws IOException {
        scheduler.advanceTo(nowSeconds);
        sensedWordline = NOTHING;
        peekedWordline = NOTHING;
    }

    /** Senses the wordline of a page. A plain page takes one plane's time, and a coded wordline both planes' once. */
    public Sensing sense(int wordline, int slot, boolean plain) throws IOException {
        Sensing result = scheduler.sensing();
        boolean fresh = wordline != sensedWordline;
        if (fresh) {
            scheduler.read(wordline);
            sensedWordline = wordline;
            tally.add(Counter.BITS_READ, (long) Byte.SIZE * geometry.shape().payloadBytes());
            tally.add(Counter.RAW_BITS, result.rawErrors());
            tally.add(Counter.CORRECTED_BITS, result.verdict() == Sensing.Verdict.GOOD ? result.rawErrors() : 0);
        }
        tally.add(Counter.PAGES_READ, 1);
        if (plain) {
            timeline.read(geometry.channelOf(wordline), slot == 0 ? timings.readLsb() : timings.readMsb());
        } else if (fresh) {
            timeline.read(geometry.channelOf(wordline), timings.readLsb() + timings.readMsb());
        }
        return result;
    }

    /** What {@link #sense} would give, at no cost in time or wear. No command may be queued. */
    public Sensing peek(int wordline) throws IOException {
        if (wordline != peekedWordline) {
            nand.inspect(wordline, nowSeconds(), peeked);
            peekedWordline = wordline;
        }
        return peeked;
    }

    /** An empty buffer, which {@link #program} takes back. */
    public WordlineContent takeBuffer() {
        return scheduler.takeBuffer();
    }

    public void program(int wordline, WordlineContent content) throws IOException {
        if (wordline == sensedWordline) {
            sensedWordline = NOTHING;
        }
        tally.add(Counter.PAGES_WRITTEN, content.slots());
        tally.add(Counter.BYTES_STORED, content.payloadBytes());
        timeline.write(geometry.channelOf(wordline), programMicros);
        scheduler.program(wordline, content);
    }

    public void erase(int block) throws IOException {
        tally.add(Counter.ERASES, 1);
        timeline.write(block % geometry.channels(), timings.erase());
        scheduler.erase(block);
    }

    /** The commands that have not reached the device. */
    public int queued() {
        return scheduler.queued();
    }

    /** Has the block's queued commands reach the device. */
    public void complete(int block) throws IOException {
        scheduler.dispatch(block % geometry.channels());
    }

    public void completeAll() throws IOException {
        scheduler.dispatchAll();
    }
}
