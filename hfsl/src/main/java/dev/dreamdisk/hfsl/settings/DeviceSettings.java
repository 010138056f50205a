package dev.dreamdisk.hfsl.settings;

import dev.dreamdisk.dream.wordline.WordlineShape;
import dev.dreamdisk.hfsl.compress.Compression;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.Timings;
import dev.dreamdisk.model.wear.CellType;
import dev.dreamdisk.model.wear.Physics;
import dev.dreamdisk.model.wear.RecoveryModel;
import java.util.stream.Stream;

/** Turns settings into the records that describe the device. */
public final class DeviceSettings {
    /** Kinds of data that may each hold a block open in every channel. */
    public static final int STREAMS = 4;

    private DeviceSettings() {}

    public static Geometry geometry(Settings settings) {
        int pageBytes = (int) settings.bytes(Setting.PAGE_SIZE);
        int oobBytes = (int) (pageBytes * settings.number(Setting.OOB_SHARE)) / Long.BYTES * Long.BYTES;
        int minOobBytes = (pageBytes / 10 / Long.BYTES + 1) * Long.BYTES;
        int planes = settings.choice(Setting.CELL, CellType.class).planes();
        int channels = settings.whole(Setting.CHANNELS);
        int spareBlocks = (int) Math.max(2, Math.round(dataBlocks(settings) * settings.number(Setting.SPARE)));
        return new Geometry(
                new WordlineShape(pageBytes, planes, Math.max(minOobBytes, oobBytes)),
                settings.whole(Setting.WORDLINES_PER_BLOCK),
                dataBlocks(settings) + spareBlocks + overheadBlocks(settings),
                channels,
                (int) (settings.bytes(Setting.PCM_SIZE) / Geometry.SECTOR_BYTES),
                settings.whole(Setting.PCM_CHANNELS),
                settings.whole(Setting.ECC_BITS));
    }

    /** The blocks that the exported size fills. */
    public static int dataBlocks(Settings settings) {
        long blockBytes = settings.bytes(Setting.PAGE_SIZE)
                * settings.choice(Setting.CELL, CellType.class).planes()
                * settings.whole(Setting.WORDLINES_PER_BLOCK);
        return (int) ((settings.bytes(Setting.SIZE) + blockBytes - 1) / blockBytes);
    }

    /** The open and reserved blocks, which come on top of the spare ones. */
    public static int overheadBlocks(Settings settings) {
        return STREAMS * settings.whole(Setting.CHANNELS) + settings.whole(Setting.RESERVED_BLOCKS);
    }

    /** Plain coding stands for a conventional drive, which does not compress. */
    public static Compression compression(Settings settings) {
        return settings.is(Setting.CODING, "plain")
                ? Compression.NONE
                : settings.choice(Setting.COMPRESSION, Compression.class);
    }

    public static Timings timings(Settings settings) {
        return new Timings(
                settings.number(Setting.READ_LSB_US),
                settings.number(Setting.READ_MSB_US),
                settings.number(Setting.PROGRAM_LSB_US),
                settings.number(Setting.PROGRAM_MSB_US),
                settings.number(Setting.ERASE_US),
                settings.number(Setting.PCM_READ_US),
                settings.number(Setting.PCM_WRITE_US));
    }

    static Physics physics(Settings settings) {
        return new Physics(
                settings.choice(Setting.CELL, CellType.class),
                settings.choice(Setting.RECOVERY, RecoveryModel.class),
                Stream.of(Setting.DAMAGE_11, Setting.DAMAGE_10, Setting.DAMAGE_00, Setting.DAMAGE_01)
                        .map(settings::number)
                        .toList(),
                new Physics.Stress(
                        settings.number(Setting.STRESS_SCALE),
                        settings.number(Setting.INTERFACE_TRAPS),
                        settings.number(Setting.INTERFACE_EXPONENT),
                        settings.number(Setting.BULK_TRAPS),
                        settings.number(Setting.BULK_EXPONENT),
                        settings.number(Setting.RECOVERY_CAP),
                        settings.number(Setting.SHIFT_LIMIT_MV)),
                settings.number(Setting.BETA),
                settings.number(Setting.REFERENCE_RBER),
                settings.number(Setting.REFERENCE_CYCLES),
                settings.number(Setting.CYCLE_STRETCH),
                new Physics.Retention(
                        settings.number(Setting.RETENTION_EXPONENT),
                        settings.number(Setting.ACTIVATION_EV),
                        settings.number(Setting.TEMPERATURE)),
                new Physics.Disturb(
                        settings.number(Setting.DISTURB_SCALE),
                        settings.number(Setting.DISTURB_CYCLE_EXPONENT),
                        settings.number(Setting.DISTURB_READ_EXPONENT)),
                settings.whole(Setting.ECC_BITS),
                settings.number(Setting.TARGET_UBER));
    }
}
