package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.schedule.Scheduler;
import dev.dreamdisk.hfsl.schedule.Timeline;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.Sensing;
import dev.dreamdisk.model.device.Timings;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.device.WordlineContent;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** NAND as the rest of the HFSL sees it: each command is queued, timed and counted. Owned by the HFSL thread. */
final class Flash {
    private static final int NOTHING = -1;

    private final Geometry geometry;
    private final Timings timings;
    private final WearLedger ledger;
    private final Scheduler scheduler;
    private final Timeline timeline;
    private final Tally tally;
    private final double programMicros;
    private @Nullable Sensing sensing;
    private int sensedWordline = NOTHING;

    Flash(Config config, WearLedger ledger, Scheduler scheduler, Timeline timeline, Tally tally) {
        this.ledger = ledger;
        geometry = config.geometry;
        timings = config.timings;
        this.scheduler = scheduler;
        this.timeline = timeline;
        this.tally = tally;
        programMicros = timings.programLsb() + (geometry.planes() == 2 ? timings.programMsb() : 0);
    }

    /** Pages of one wordline share a sensing only within one request, so no cache hides a read from the cells. */
    void forgetSensing() {
        sensedWordline = NOTHING;
    }

    /** Senses the wordline of a page. A plain page takes one plane's time, and a coded wordline both planes' once. */
    Sensing sense(long entry) throws IOException {
        int wordline = MapEntry.wordline(entry);
        boolean fresh = wordline != sensedWordline;
        Sensing result = fresh || sensing == null ? scheduler.read(wordline) : sensing;
        sensing = result;
        sensedWordline = wordline;
        tally.add(Counter.PAGES_READ, 1);
        if (MapEntry.isPlain(entry)) {
            timeline.read(
                    geometry.channelOf(wordline), MapEntry.slot(entry) == 0 ? timings.readLsb() : timings.readMsb());
        } else if (fresh) {
            timeline.read(geometry.channelOf(wordline), timings.readLsb() + timings.readMsb());
        }
        if (fresh) {
            tally.add(Counter.BITS_READ, (long) Byte.SIZE * geometry.shape().payloadBytes());
            tally.add(Counter.RAW_BITS, result.rawErrors());
            tally.add(Counter.CORRECTED_BITS, result.verdict() == Sensing.Verdict.GOOD ? result.rawErrors() : 0);
        }
        return result;
    }

    WordlineContent takeBuffer() {
        return scheduler.takeBuffer();
    }

    void program(int wordline, WordlineContent content) throws IOException {
        if (wordline == sensedWordline) {
            forgetSensing();
        }
        tally.add(Counter.PAGES_WRITTEN, content.slots());
        tally.add(Counter.BYTES_STORED, content.payloadBytes());
        timeline.write(geometry.channelOf(wordline), programMicros);
        scheduler.program(wordline, content);
    }

    void eraseIfUsed(int block) throws IOException {
        if (ledger.isUnused(block)) {
            return;
        }
        tally.add(Counter.ERASES, 1);
        timeline.write(block % geometry.channels(), timings.erase());
        scheduler.erase(block);
    }

    /** Has the block's queued commands reach the device. */
    void complete(int block) throws IOException {
        scheduler.dispatch(block % geometry.channels());
    }
}
