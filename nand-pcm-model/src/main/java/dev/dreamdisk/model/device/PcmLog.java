package dev.dreamdisk.model.device;

import dev.dreamdisk.model.image.ImageException;
import dev.dreamdisk.model.store.DataWriter;
import dev.dreamdisk.model.store.ExtentPool;
import dev.dreamdisk.model.store.Region;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Where PCM's sectors lie in the image. Each write is appended to the open extent, so that the model can reuse a sector while
 * the image still needs its old bytes. An extent is released with its last sector, or cleaned if too many are partly used.
 *
 * <pre>
 *  sector  1 + its place in the area, or 0 for the place of its own number (24 bits) | its writes (40 bits)
 * </pre>
 */
final class PcmLog {
    static final int PLACE_SHIFT = 40;
    static final long WRITES = (1L << PLACE_SHIFT) - 1;

    private static final int BYTES = Geometry.SECTOR_BYTES;
    private static final int NONE = -1;

    /** Each frees an extent and fills at most two thirds of one, so together they make up for one that was opened. */
    private static final int CLEANS_PER_OPENING = 3;

    /** The emptiest of so many extents is cleaned. */
    private static final int CANDIDATES = 16;

    private final Region words;
    private final DataWriter image;
    private final ExtentPool pool;
    private final int extentSectors;
    private final ByteBuffer buffer;
    private final byte[] moved = new byte[BYTES];

    /** By place, the sector that it holds. */
    private final int[] sectors;

    /** By extent. */
    private final int[] liveSectors;

    private final int mostExtents;
    private int allLiveSectors;
    private int usedExtents;
    private int open = NONE;
    private int next;
    private boolean owesCleaning;
    private int searched;

    PcmLog(Geometry geometry, Region words, DataWriter image) {
        this.words = words;
        this.image = image;
        pool = image.pool();
        extentSectors = pool.area().extentBytes() / BYTES;
        buffer = ByteBuffer.allocateDirect(geometry.unitBytes());
        liveSectors = new int[pool.area().extents()];
        sectors = new int[liveSectors.length * extentSectors];
        Arrays.fill(sectors, NONE);
        mostExtents = pool.area().homeExtents() * 3 / 2 + 1;
    }

    /** While loading: notes a sector that holds data. */
    void hold(int sector, String name) throws ImageException {
        int place = placeOf(sector);
        if (place >= sectors.length || sectors[place] != NONE) {
            throw ImageException.damaged(name, "sector " + sector + " of its PCM lies outside the file, or on another");
        }
        sectors[place] = sector;
        allLiveSectors++;
        usedExtents += liveSectors[place / extentSectors]++ == 0 ? 1 : 0;
    }

    void endLoading() {
        pool.load(extent -> liveSectors[extent] > 0);
    }

    /** Stores sectors that hold nothing, and puts their places into their {@code counts}, for the caller to save. */
    void append(int first, int count, byte[] source, int offset, long[] counts) throws IOException {
        for (int left = CLEANS_PER_OPENING; owesCleaning && left > 0 && isSparse(); left--) {
            clean(victim());
        }
        owesCleaning = false;
        int wasOpen = open;
        for (int done = 0; done < count; ) {
            int place = nextPlace();
            int run = Math.min(count - done, extentSectors - place % extentSectors);
            image.write((long) place * BYTES, source, offset + done * BYTES, run * BYTES);
            for (int i = 0; i < run; i++, done++) {
                counts[done] = take(first + done, counts[done]);
            }
        }
        owesCleaning |= open != wasOpen;
    }

    void discard(int sector) {
        int place = placeOf(sector);
        sectors[place] = NONE;
        allLiveSectors--;
        liveSectors[place / extentSectors]--;
        releaseIfEmpty(place / extentSectors);
    }

    void read(int first, int count, byte[] target, int offset) throws IOException {
        for (int done = 0; done < count; ) {
            int place = placeOf(first + done);
            int most = Math.min(count - done, extentSectors - place % extentSectors);
            int run = 1;
            while (run < most && sectors[place + run] == first + done + run) {
                run++;
            }
            image.read((long) place * BYTES, buffer.clear().limit(run * BYTES));
            buffer.get(0, target, offset + done * BYTES, run * BYTES);
            done += run;
        }
    }

    /** If so, one extent is at most two thirds full. A sync has to write the dead sectors too, so they are kept few. */
    private boolean isSparse() {
        return usedExtents > Math.min(mostExtents, 2 * allLiveSectors / extentSectors + CANDIDATES);
    }

    private int victim() {
        int best = NONE;
        for (int found = 0, seen = 0; found < CANDIDATES && seen < liveSectors.length; seen++) {
            searched = (searched + 1) % liveSectors.length;
            int live = liveSectors[searched];
            if (searched != open && live > 0 && 3 * live <= 2 * extentSectors) {
                found++;
                best = best == NONE || live < liveSectors[best] ? searched : best;
            }
        }
        return best;
    }

    /** Moves an extent's sectors to the open one. */
    private void clean(int extent) throws IOException {
        for (int place = extent * extentSectors; liveSectors[extent] > 0; place++) {
            int sector = sectors[place];
            if (sector != NONE) {
                read(sector, 1, moved, 0);
                image.write((long) nextPlace() * BYTES, moved, 0, BYTES);
                discard(sector);
                words.set(sector, take(sector, words.get(sector)));
            }
        }
    }

    private int nextPlace() throws IOException {
        if (open == NONE || next == (open + 1) * extentSectors) {
            int full = open;
            open = pool.take();
            next = open * extentSectors;
            usedExtents++;
            if (full != NONE) {
                releaseIfEmpty(full);
            }
        }
        return next;
    }

    /** Gives the sector the next place, and returns its word with that. */
    private long take(int sector, long word) {
        sectors[next++] = sector;
        liveSectors[open]++;
        allLiveSectors++;
        return (long) next << PLACE_SHIFT | word & WRITES;
    }

    private void releaseIfEmpty(int extent) {
        if (liveSectors[extent] == 0 && extent != open) {
            pool.release(extent);
            usedExtents--;
        }
    }

    private int placeOf(int sector) {
        int field = (int) (words.get(sector) >>> PLACE_SHIFT);
        return field == 0 ? sector : field - 1;
    }
}
