package dev.dreamdisk.model.device;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.dream.wordline.WordlineShape;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.ImageLayout.Extents;
import dev.dreamdisk.model.image.MemoryImage;
import dev.dreamdisk.model.image.Raw;
import dev.dreamdisk.model.store.ImageStore;
import dev.dreamdisk.model.store.MemoryStore;
import dev.dreamdisk.model.store.Store;
import dev.dreamdisk.model.wear.CellType;
import dev.dreamdisk.model.wear.Models;
import dev.dreamdisk.model.wear.RecoveryModel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Three blocks of 4K pages with 40 bits of ECC, and 16 sectors of PCM. */
final class Chips {
    /** SLC and MLC read a whole wordline, whichever pages are asked for. */
    static final int ALL_PAGES = 1;

    static final int BLOCKS = 0;
    static final int WORDLINES = 1;
    static final int DEVICE = 2;
    static final int PCM_WRITES = 3;

    record Program(long[] levelCounts, double weight, double gapSeconds) {}

    final CellType cell;
    final Geometry geometry;
    final ImageLayout layout;
    final MemoryImage file = new MemoryImage();
    final Store store;
    final WearLedger ledger;
    final BlockExtents extents;
    final List<Program> programs = new ArrayList<>();

    private Chips(CellType cell, int wordlinesPerBlock, boolean withData) throws IOException {
        this.cell = cell;
        geometry = new Geometry(new WordlineShape(4096, cell.planes()), 4096, wordlinesPerBlock, 3, 1, 16, 1, 40, 0);
        long wordlines = geometry.wordlines();
        layout = new ImageLayout(
                List.of(6L, 2 * wordlines, 1L, 16L),
                1 << 16,
                new Extents(2048, 4, 16),
                new Extents(wordlinesPerBlock * geometry.wordlineBytes(), 3, 8),
                0);
        ImageStore.format(file, layout);
        store = withData ? new ImageStore(file, layout) : new MemoryStore(layout);
        store.takeOver();
        ledger = new WearLedger(geometry, store.region(BLOCKS), store.region(WORDLINES), store.region(DEVICE));
        extents = withData ? new BlockExtents(geometry, ledger, store.nand(), "chips.img") : null;
    }

    static Chips withData(CellType cell, int wordlinesPerBlock) throws IOException {
        return new Chips(cell, wordlinesPerBlock, true);
    }

    static Chips withoutData(int wordlinesPerBlock) throws IOException {
        return new Chips(CellType.MLC, wordlinesPerBlock, false);
    }

    Nand nand() {
        return nand(1, false, 30);
    }

    Nand nand(long seed, boolean realParity, double celsius) {
        return new Nand(
                geometry,
                ledger,
                extents,
                Models.of(Models.papers(cell, RecoveryModel.EQUATIONS, celsius)),
                seed,
                realParity,
                (levels, weight, gap) -> programs.add(new Program(levels.clone(), weight, gap)));
    }

    /** Slot s holds page 100 + s, whose bytes are {@code Raw.random(s, length)}. */
    static WordlineContent pages(Coding coding, int... lengths) {
        WordlineContent content = new WordlineContent(8192);
        content.coding(coding);
        for (int length : lengths) {
            byte[] page = Raw.random(content.slots(), length);
            int slot = content.add(100 + content.slots(), length, 0, Raw.crc32c(page, 0, length), 0);
            System.arraycopy(page, 0, content.payload(), content.offset(slot), length);
        }
        return content;
    }

    /** Programs each wordline of an erased block with full, plain pages, which adds one effective cycle. */
    void fill(Nand nand, int block, double nowSeconds) throws IOException {
        WordlineContent content = cell == CellType.MLC ? pages(Coding.PLAIN, 4096, 4096) : pages(Coding.PLAIN, 4096);
        for (int index = 0; index < geometry.wordlinesPerBlock(); index++) {
            nand.program(block * geometry.wordlinesPerBlock() + index, content, nowSeconds);
        }
    }

    /** Where a wordline starts in the file, once all is written there. A plane is 4,096 + 816 bytes. */
    long offsetOf(int wordline) throws IOException {
        store.commit();
        return layout.nandOffset() + 4912L * cell.planes() * wordline;
    }
}
