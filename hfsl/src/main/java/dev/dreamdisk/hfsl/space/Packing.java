package dev.dreamdisk.hfsl.space;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.dream.wordline.LevelForecast;
import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Amplification;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.WordlineContent;
import dev.dreamdisk.model.wear.WearModel;
import java.util.Arrays;

/**
 * How many pages go into a wordline. As many as it has planes always do, so a full drive of incompressible data fits
 * under every packing. Owned by the HFSL thread.
 */
public final class Packing {
    /** With less room than this left, no page is worth waiting for. */
    private static final int USELESS_BYTES = 64;

    private final Geometry geometry;
    private final WearModel model;
    private final Blocks blocks;
    private final Coding coding;
    private final int drivePages;
    private final int planes;
    private final int maxSlots;
    private final int payloadBytes;
    private final double blocksPerPairedPage;
    private final boolean dense;
    private final boolean auto;
    private final LevelForecast forecast;
    private final long[] levels = new long[4];
    private int fillBytes;

    public Packing(DriveSpec spec, Blocks blocks) {
        Settings settings = spec.settings();
        geometry = spec.geometry();
        model = spec.model();
        this.blocks = blocks;
        coding = settings.choice(Setting.CODING, Coding.class);
        drivePages = spec.grid().pages();
        dense = settings.is(Setting.PACKING, "dense");
        auto = dense && settings.is(Setting.FILL, "auto");
        planes = geometry.planes();
        maxSlots = dense ? geometry.maxSlots() : planes;
        payloadBytes = geometry.shape().payloadBytes();
        blocksPerPairedPage = 1.0 / (planes * geometry.wordlinesPerBlock());
        forecast = new LevelForecast(geometry.shape());
        fillBytes = dense && !auto ? (int) (payloadBytes * settings.number(Setting.FILL)) : payloadBytes;
        adapt();
    }

    public double fill() {
        return (double) fillBytes / payloadBytes;
    }

    public Coding codingOf(DataClass data) {
        return data == DataClass.READ_MOSTLY ? Coding.PLAIN : coding;
    }

    public boolean fits(WordlineContent content, int bytes) {
        return content.slots() < planes || (content.slots() < maxSlots && content.payloadBytes() + bytes <= fillBytes);
    }

    public boolean isComplete(WordlineContent content) {
        return !fits(content, USELESS_BYTES);
    }

    /** Under {@code fill=auto}, chooses the fill with the least stress per page that the host writes. */
    public void adapt() {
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

    /** The share of a block that these pages would fill, up to 1. */
    double blockShare(int pages, int bytes) {
        if (!dense || bytes == 0) {
            double share = pages * blocksPerPairedPage;
            return pages >= planes * geometry.wordlinesPerBlock() ? 1 : share;
        }
        // On average half a page's room is left over.
        double perWordline = Math.max(planes, Math.min(maxSlots, (double) fillBytes * pages / bytes - 0.5));
        return Math.min(1, pages / (perWordline * geometry.wordlinesPerBlock()));
    }

    private double stressPerHostPage(double slots, double pageBytes) {
        Arrays.fill(levels, 0);
        int bytes = (int) Math.min(payloadBytes, slots * pageBytes);
        forecast.addExpectedLevels(coding, bytes, bytes / 2, geometry.metadataBytes((int) Math.ceil(slots)), levels);
        double wordlines = (double) drivePages / planes + (double) blocks.spareLeft() * geometry.wordlinesPerBlock();
        double amplification = Amplification.ofUniformWrites(wordlines * slots / (double) blocks.mappedPages());
        return amplification * model.cycleWeight(model.meanDamage(levels)) / slots;
    }
}
