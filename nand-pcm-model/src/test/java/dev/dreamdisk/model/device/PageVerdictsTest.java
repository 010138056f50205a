package dev.dreamdisk.model.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.dreamdisk.dream.wordline.Coding;
import dev.dreamdisk.dream.wordline.WordlineShape;
import dev.dreamdisk.model.image.ImageLayout;
import dev.dreamdisk.model.image.ImageLayout.Extents;
import dev.dreamdisk.model.image.MemoryImage;
import dev.dreamdisk.model.store.ImageStore;
import dev.dreamdisk.model.store.Store;
import dev.dreamdisk.model.wear.Ecc;
import dev.dreamdisk.model.wear.Models;
import dev.dreamdisk.model.wear.WearModel;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A TLC wordline with real parity, whose CSB page has three times the errors of its LSB page. */
class PageVerdictsTest {
    /** After 3,600 days the LSB page has 25 errors a codeword on average, and the CSB page 75, of which 55 are corrected. */
    @Test
    void aPageThatFailsLeavesNoErrorsInTheCellsThatTheOthersAreDecodedFrom() throws IOException {
        Geometry geometry = new Geometry(new WordlineShape(4096, Models.TLC, 816), 4096, 4, 1, 1, 16, 1, 55, 0);
        ImageLayout layout = new ImageLayout(
                List.of(2L, 8L, 1L), 1 << 16, Extents.NONE, new Extents(4 * geometry.wordlineBytes(), 1, 0), 0);
        MemoryImage file = new MemoryImage();
        ImageStore.format(file, layout);
        Store store = new ImageStore(file, layout);
        store.takeOver();
        WearLedger ledger = new WearLedger(geometry, store.region(0), store.region(1), store.region(2));
        WearModel model = Models.of(Models.round(Models.STEADY, 25), new Ecc(55, 55, Ecc.Retry.OFF));
        Nand nand = new Nand(
                geometry,
                ledger,
                new BlockExtents(geometry, ledger, store.nand(), "one.img"),
                model,
                1,
                true,
                (levels, weight, gap) -> {});
        // The second slot runs on from the LSB page into the CSB page.
        nand.program(0, Chips.pages(Coding.PLAIN, 3000, 4096), 0);

        Sensing sensing = nand.newSensing();
        nand.read(0, 0b010, 3600 * 86_400.0, sensing);
        assertThat(sensing.decode(1, 101)).isEqualTo(Sensing.Verdict.UNCORRECTABLE);
        nand.readMore(0, 0b001, sensing);
        assertThat(sensing.effort().correctedErrors()).isPositive();
        assertThat(sensing.decode(1, 101)).isEqualTo(Sensing.Verdict.GOOD);
    }
}
