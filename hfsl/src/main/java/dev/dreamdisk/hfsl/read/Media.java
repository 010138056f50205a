package dev.dreamdisk.hfsl.read;

import dev.dreamdisk.hfsl.map.MapCache;
import dev.dreamdisk.hfsl.map.MapEntry;
import dev.dreamdisk.hfsl.schedule.Flash;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.tier.PcmTier;
import dev.dreamdisk.model.device.Sensing;
import java.io.IOException;

/** How a {@link PageReader} gets at NAND and PCM. */
public abstract class Media {
    final PcmTier pcm;

    private Media(PcmTier pcm) {
        this.pcm = pcm;
    }

    /** As a drive reads: it takes time, disturbs the cells and is counted. */
    public static Media wearing(Flash flash, PcmTier pcm, MapCache map, Counters counters) {
        return new Media(pcm) {
            @Override
            Sensing sense(long entry) throws IOException {
                return flash.sense(MapEntry.wordline(entry), MapEntry.slot(entry), MapEntry.isPlain(entry));
            }

            @Override
            int readPcm(int page, int mask, byte[] into) throws IOException {
                return pcm.read(page, mask, into);
            }

            @Override
            void lookUp(int page) {
                map.lookUp(page);
            }

            @Override
            void noteUncorrectable() {
                counters.add(Counter.UNCORRECTABLE, 1);
            }
        };
    }

    /** As a check reads: it leaves no trace. */
    public static Media quiet(Flash flash, PcmTier pcm) {
        return new Media(pcm) {
            @Override
            Sensing sense(long entry) throws IOException {
                return flash.peek(MapEntry.wordline(entry), MapEntry.slot(entry), MapEntry.isPlain(entry));
            }

            @Override
            int readPcm(int page, int mask, byte[] into) throws IOException {
                return pcm.peek(page, mask, into);
            }

            @Override
            void noteUncorrectable() {}
        };
    }

    /** As no drive can read: it leaves no trace, and meets no modelled errors. */
    public static Media exact(Flash flash, PcmTier pcm) {
        return new Media(pcm) {
            @Override
            Sensing sense(long entry) throws IOException {
                return flash.recall(MapEntry.wordline(entry));
            }

            @Override
            int readPcm(int page, int mask, byte[] into) throws IOException {
                return pcm.peek(page, mask, into);
            }

            @Override
            void noteUncorrectable() {}
        };
    }

    /** Finds where a page is. */
    void lookUp(int page) {}

    /** Senses the wordline of a map entry. */
    abstract Sensing sense(long entry) throws IOException;

    /** Returns the mask of the sectors that are damaged. */
    abstract int readPcm(int page, int mask, byte[] into) throws IOException;

    abstract void noteUncorrectable();
}
