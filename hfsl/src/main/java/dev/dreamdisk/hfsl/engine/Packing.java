package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.dream.wordline.LevelForecast;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Amplification;
import dev.dreamdisk.model.device.WordlineContent;
import java.util.Arrays;

/**
 * How many pages go into a wordline. As many as it has planes always do, so a full drive of incompressible data fits
 * under every packing. Owned by the HFSL thread.
 */
final class Packing {
    /** With less room than this left, no page is worth waiting for. */
    private static final int USELESS_BYTES = 64;

    private final Config config;
    private final Blocks blocks;
    private final int planes;
    private final int maxSlots;
    private final int payloadBytes;
    private final double blocksPerPairedPage;
    private final boolean auto;
    private final LevelForecast forecast;
    private final long[] levels = new long[4];
    private int fillBytes;

    Packing(Config config, Blocks blocks) {
        this.config = config;
        this.blocks = blocks;
        planes = config.geometry.planes();
        maxSlots = config.dense ? config.geometry.maxSlots() : planes;
        payloadBytes = config.geometry.shape().payloadBytes();
        blocksPerPairedPage = 1.0 / (planes * config.wordlinesPerBlock);
        auto = config.dense && config.settings.is(Setting.FILL, "auto");
        forecast = new LevelForecast(config.geometry.shape());
        fillBytes = config.dense && !auto ? (int) (payloadBytes * config.settings.number(Setting.FILL)) : payloadBytes;
        adapt();
    }

    double fill() {
        return (double) fillBytes / payloadBytes;
    }

    boolean fits(WordlineContent content, int bytes) {
        return content.slots() < planes || (content.slots() < maxSlots && content.payloadBytes() + bytes <= fillBytes);
    }

    boolean isComplete(WordlineContent content) {
        return !fits(content, USELESS_BYTES);
    }

    /** The share of a block that these pages would fill, up to 1. */
    double blockShare(int pages, int bytes) {
        if (!config.dense || bytes == 0) {
            double share = pages * blocksPerPairedPage;
            return pages >= planes * config.wordlinesPerBlock ? 1 : share;
        }
        // On average half a page's room is left over.
        double perWordline = Math.max(planes, Math.min(maxSlots, (double) fillBytes * pages / bytes - 0.5));
        return Math.min(1, pages / (perWordline * config.wordlinesPerBlock));
    }

    /** Under {@code fill=auto}, chooses the fill with the least stress per page that the host writes. */
    void adapt() {
        if (!auto || blocks.mappedPages() == 0) {
            return;
        }
        double pageBytes = Math.max(1, (double) blocks.storedBytes() / (double) blocks.mappedPages());
        double least = Double.POSITIVE_INFINITY;
        for (int slots = planes; slots <= maxSlots && (slots - 0.5) * pageBytes <= payloadBytes; slots++) {
            int bytes = (int) Math.min(payloadBytes, (slots + 0.5) * pageBytes);
            // Pages of mixed sizes leave half a page's room on average, and pages of one size may leave none.
            double stress = Math.max(
                    stressPerHostPage(Math.max(planes, bytes / pageBytes - 0.5), pageBytes),
                    stressPerHostPage(Math.max(planes, Math.floor(bytes / pageBytes)), pageBytes));
            if (stress < least) {
                least = stress;
                fillBytes = bytes;
            }
        }
    }

    private double stressPerHostPage(double slots, double pageBytes) {
        Arrays.fill(levels, 0);
        int bytes = (int) Math.min(payloadBytes, slots * pageBytes);
        forecast.addExpectedLevels(
                config.coding, bytes, bytes / 2, config.geometry.metadataBytes((int) Math.ceil(slots)), levels);
        double wordlines = (double) config.pages / planes
                + (double) (config.spareBlocks - blocks.retired()) * config.wordlinesPerBlock;
        double amplification = Amplification.ofUniformWrites(wordlines * slots / (double) blocks.mappedPages());
        return amplification * config.model.cycleWeight(config.model.meanDamage(levels)) / slots;
    }
}
