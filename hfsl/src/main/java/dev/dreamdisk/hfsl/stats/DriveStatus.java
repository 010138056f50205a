package dev.dreamdisk.hfsl.stats;

import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.wear.Limit;
import dev.dreamdisk.model.wear.WearModel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A drive at one moment.
 *
 * @param total what was counted over the drive's life; its {@code seconds()} is the device clock
 * @param sinceMark what was counted since the mark, which is the whole life if none was set
 * @param wornOut whether it has turned read-only for lack of good blocks
 * @param mappedBytes the logical bytes that have a copy in NAND
 * @param storedBytes what they take after compression
 * @param fill the share of a wordline that dense packing now fills
 * @param history at most 128 points, oldest first, evenly spaced in wordlines programmed
 * @param filesystem its type, or their types joined by {@code +}; null if the drive knows of none
 */
public record DriveStatus(
        Settings settings,
        Geometry geometry,
        WearModel model,
        Counters total,
        Counters sinceMark,
        boolean marked,
        boolean wornOut,
        WearSummary wear,
        PcmStatus pcm,
        long mappedBytes,
        long storedBytes,
        double fill,
        List<BlockInfo> blocks,
        List<HistorySample> history,
        FaultStatus faults,
        @Nullable String filesystem) {
    /** This status with other settings, which must give the same geometry and wear model. */
    public DriveStatus under(Settings others) {
        return new DriveStatus(
                others,
                geometry,
                model,
                total,
                sinceMark,
                marked,
                wornOut,
                wear,
                pcm,
                mappedBytes,
                storedBytes,
                fill,
                blocks,
                history,
                faults,
                filesystem);
    }

    /** The life used by the part of the drive that is nearest its end. */
    public double lifeUsed() {
        return life().used();
    }

    /** What has ended the drive, or is on course to. */
    public Limit limit() {
        return life().limit(wear.limit());
    }

    private LifeShares life() {
        return new LifeShares(
                wear.lifeUsed(), wear.spareBlocksLeft() > 0, wear.slc().lifeUsed(), pcm.lifeUsed());
    }
}
