package dev.dreamdisk.hfsl.settings;

import dev.dreamdisk.model.device.Geometry;

/** The limits that one setting puts on another. */
final class SettingRules {
    private SettingRules() {}

    /** Room for the pages that wait for a wordline, with as much again to work in. */
    static long minPcmBytes(long pageBytes) {
        return 128 * pageBytes;
    }

    /** Room for the records of every command that the channels' queues can hold at once. */
    static long minJournalBytes(int channels) {
        return (64 + 32L * channels) * 1024;
    }

    static void check(Settings settings) {
        if (settings.is(Setting.CELL, "slc")
                && !(settings.is(Setting.CODING, "plain") && settings.is(Setting.PACKING, "pair"))) {
            throw new IllegalArgumentException(
                    "SLC has one page a wordline, so it takes only coding=plain and packing=pair; use an MLC profile");
        }
        if (settings.is(Setting.CODING, "bdc") && settings.is(Setting.PACKING, "dense")) {
            throw new IllegalArgumentException(
                    "coding=bdc lays one page in each plane, so it cannot be dense; use packing=pair or another coding");
        }
        long pageBytes = settings.bytes(Setting.PAGE_SIZE);
        atLeast(settings, Setting.PCM_SIZE, minPcmBytes(pageBytes), Setting.PAGE_SIZE);
        atLeast(settings, Setting.JOURNAL_SIZE, minJournalBytes(settings.whole(Setting.CHANNELS)), Setting.CHANNELS);
        checkPins(settings, pageBytes);
        Geometry geometry = DeviceSettings.geometry(settings);
        if (geometry.blocks() > Geometry.MAX_BLOCKS) {
            throw new IllegalArgumentException("these settings give " + geometry.blocks() + " blocks, and the limit is "
                    + Geometry.MAX_BLOCKS + "; raise wordlines_per_block");
        }
        if (geometry.metadataBytes(geometry.maxSlots()) > geometry.shape().maxMetadataBytes()) {
            throw new IllegalArgumentException("the parity of ecc_bits=" + geometry.eccBits()
                    + " does not fit the out-of-band cells; lower ecc_bits or raise oob_share");
        }
    }

    private static void checkPins(Settings settings, long pageBytes) {
        long pinnedBytes = 0;
        for (ByteRange range : settings.pinned()) {
            if (range.end() > settings.bytes(Setting.SIZE)) {
                throw new IllegalArgumentException("pin reaches " + Sizes.format(range.end())
                        + ", past the end of the drive; keep it within " + settings.text(Setting.SIZE));
            }
            pinnedBytes += ((range.end() + pageBytes - 1) / pageBytes - range.start() / pageBytes) * pageBytes;
        }
        if (pinnedBytes > settings.bytes(Setting.PCM_SIZE) / 2) {
            throw new IllegalArgumentException("pin covers " + Sizes.format(pinnedBytes)
                    + ", more than half of pcm_size=" + settings.text(Setting.PCM_SIZE) + "; pin less");
        }
    }

    private static void atLeast(Settings settings, Setting setting, long minBytes, Setting cause) {
        if (settings.bytes(setting) < minBytes) {
            throw new IllegalArgumentException(setting.key() + "=" + settings.text(setting) + " is too small for "
                    + cause.key() + "=" + settings.text(cause) + "; give it " + Sizes.format(minBytes) + " or more");
        }
    }
}
