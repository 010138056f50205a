package dev.dreamdisk.hfsl.fault;

import dev.dreamdisk.hfsl.map.PageMap;
import dev.dreamdisk.hfsl.read.PageReader;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.stage.WaitingPages;
import dev.dreamdisk.hfsl.tier.PcmTier;
import java.io.IOException;

/**
 * Notes what a page holds before it is changed, and reads that later. NAND keeps the old copy, so a write has only to
 * note its address. The copy is read if a power cut needs it, or if its block is about to lose it.
 */
public final class PageVersions {
    private static final byte[] NO_BYTES = {};

    /** What a page held. */
    static final class Version {
        private int page;
        private long entry;
        private int block;

        /** The sectors that are in {@link #copy}. */
        private int copied;

        private int lost;
        private byte[] copy = NO_BYTES;

        /** The NAND block that holds part of this version, or -1. */
        int block() {
            return block;
        }
    }

    private final PageGrid grid;
    private final PageMap map;
    private final PcmTier pcm;
    private final WaitingPages waiting;
    private final PageReader reader;

    /** {@code exactReader} must leave no trace, meet no modelled errors and share no buffer with a write. */
    public PageVersions(PageGrid grid, PageMap map, PcmTier pcm, WaitingPages waiting, PageReader exactReader) {
        this.grid = grid;
        this.map = map;
        this.pcm = pcm;
        this.waiting = waiting;
        reader = exactReader;
    }

    Version note(int page) throws IOException {
        Version version = new Version();
        version.page = page;
        version.entry = map.get(page);
        version.copied = waiting.unsavedCopy(page) == null ? pcm.mask(page) : grid.allSectors();
        version.block = version.copied == grid.allSectors() ? -1 : map.blockOf(version.entry);
        if (version.copied != 0) {
            version.copy = new byte[grid.pageBytes()];
            version.lost = reader.load(page, version.copied, version.copy);
        }
        return version;
    }

    /** Copies the whole version into memory, so that its block may be erased. */
    void copyOut(Version version) throws IOException {
        byte[] whole = new byte[grid.pageBytes()];
        version.lost = read(version, whole);
        version.copy = whole;
        version.copied = grid.allSectors();
        version.block = -1;
    }

    /** Replaces some sectors of a version with those of another version of the page. */
    void overlay(Version version, Version other, int sectors) throws IOException {
        byte[] data = new byte[grid.pageBytes()];
        int lost = read(other, data);
        if (version.copied == 0) {
            version.copy = data;
        } else {
            copySectors(data, version.copy, sectors);
        }
        version.copied |= sectors;
        version.lost = version.lost & ~sectors | lost & sectors;
    }

    /** Reads a version, and returns the mask of the sectors that the drive had lost already. */
    int read(Version version, byte[] into) throws IOException {
        int gone = version.copied == grid.allSectors() ? 0 : reader.loadCopy(version.page, version.entry, into);
        copySectors(version.copy, into, version.copied);
        return gone & ~version.copied | version.lost & version.copied;
    }

    /** Reads what the page holds now, and returns the mask of the sectors that are lost. */
    int readNewest(int page, byte[] into) throws IOException {
        return reader.load(page, grid.allSectors(), into);
    }

    static void copySectors(byte[] from, byte[] to, int sectors) {
        for (int left = sectors; left != 0; left &= left - 1) {
            int at = Integer.numberOfTrailingZeros(left) * PageGrid.SECTOR_BYTES;
            System.arraycopy(from, at, to, at, PageGrid.SECTOR_BYTES);
        }
    }
}
