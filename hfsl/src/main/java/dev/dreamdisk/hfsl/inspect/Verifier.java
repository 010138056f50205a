package dev.dreamdisk.hfsl.inspect;

import dev.dreamdisk.hfsl.map.PageMap;
import dev.dreamdisk.hfsl.read.PageReader;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.tier.PcmTier;
import dev.dreamdisk.model.store.Store;
import java.io.IOException;
import java.util.function.BiConsumer;

/** Reads what the image holds, for a {@link Checker}. */
public final class Verifier {
    /** The masks of a page's lost sectors, and whether those in NAND were lost to damage of the file. */
    record Losses(int inPcm, int inNand, boolean nandDamaged) {}

    private final PageGrid grid;
    private final Store store;
    private final PageMap map;
    private final PcmTier pcm;
    private final PageReader reader;
    private final byte[] buffer;

    /** {@code quietReader} must leave no trace. */
    public Verifier(PageGrid grid, Store store, PageMap map, PcmTier pcm, PageReader quietReader) {
        this.grid = grid;
        this.store = store;
        this.map = map;
        this.pcm = pcm;
        reader = quietReader;
        buffer = new byte[grid.pageBytes()];
    }

    /** See {@link Store#verify}. */
    void verifyTable(BiConsumer<String, String> faults) throws IOException {
        store.verify(faults);
    }

    /** The first page from this one on that may hold data, or the number of pages. */
    int nextUsed(int page) {
        return map.nextUsed(page, grid.pages());
    }

    Losses verifyPage(int page) throws IOException {
        int inPcm = pcm.mask(page);
        int lostInPcm = reader.load(page, inPcm, buffer);
        int lostInNand = reader.load(page, grid.allSectors() & ~inPcm, buffer);
        return new Losses(lostInPcm, lostInNand, reader.lostToDamage());
    }
}
