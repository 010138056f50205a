package dev.dreamdisk.hfsl.inspect;

import com.carrotsearch.hppc.LongArrayList;
import dev.dreamdisk.hfsl.compress.StoredPage;
import dev.dreamdisk.hfsl.map.MapEntry;
import dev.dreamdisk.hfsl.map.PageMap;
import dev.dreamdisk.hfsl.schedule.Flash;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.EccMode;
import dev.dreamdisk.hfsl.stats.WordlineInfo;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.Sensing;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.device.WordlineContent;
import dev.dreamdisk.model.wear.Chip;
import dev.dreamdisk.model.wear.WearModel;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Describes one wordline: its wear, and its cells. */
public final class WordlineViewer {
    private final Geometry geometry;
    private final DriveSpec spec;
    private final int drivePages;
    private final EccMode countedEcc;
    private final WearLedger ledger;
    private final Flash flash;
    private final PageMap map;

    public WordlineViewer(DriveSpec spec, WearLedger ledger, Flash flash, PageMap map) {
        geometry = spec.geometry();
        this.spec = spec;
        drivePages = spec.grid().pages() + spec.mapPages();
        countedEcc = spec.settings().ecc() == EccMode.LDPC ? EccMode.LDPC : EccMode.THRESHOLD;
        this.ledger = ledger;
        this.flash = flash;
        this.map = map;
    }

    public WordlineInfo view(long index) throws IOException {
        if (index < 0 || index >= geometry.allWordlines()) {
            throw new IllegalArgumentException(
                    "there is no wordline " + index + "; give one from 0 to " + (geometry.allWordlines() - 1));
        }
        int wordline = (int) index;
        WearModel model = geometry.isInCache(wordline) ? spec.cacheModel() : spec.model();
        boolean programmed = ledger.isProgrammed(wordline);
        double unrested = ledger.unrestedCycles(wordline, model.chip());
        double ageSeconds = WearSurvey.ageSeconds(ledger, wordline, flash.nowSeconds());
        int block = geometry.blockOf(wordline);
        return new WordlineInfo(
                wordline,
                block,
                geometry.channelOf(wordline),
                programmed,
                holdsValidPage(wordline),
                ledger.programs(wordline) + ledger.agedCycles(),
                ledger.effectiveCycles(wordline),
                WearSurvey.gapSeconds(ledger, wordline),
                model.chip().stressMillivolts(unrested),
                Math.min(
                        Chip.MAX_RBER,
                        model.chip().rber(unrested, ageSeconds, ledger.reads(block))
                                * model.variation().factor(wordline)),
                programmed ? content(wordline, ageSeconds, model) : null);
    }

    private boolean holdsValidPage(int wordline) {
        LongArrayList valid = new LongArrayList();
        map.listBlock(geometry.blockOf(wordline), valid);
        return valid.stream().anyMatch(page -> page >>> Integer.SIZE == wordline);
    }

    private WordlineInfo.@Nullable Content content(int wordline, double ageSeconds, WearModel model)
            throws IOException {
        Sensing sensing = flash.peek(wordline);
        if (!sensing.recordsWhole()) {
            return null;
        }
        WordlineContent content = sensing.content();
        long[] levels = sensing.levelCounts();
        return new WordlineInfo.Content(
                content.coding(),
                (sensing.hasRealParity() ? EccMode.BCH : countedEcc).name().toLowerCase(Locale.ROOT),
                ageSeconds,
                IntStream.range(0, content.slots())
                        .mapToObj(slot -> page(wordline, content, slot))
                        .toList(),
                sensing.zones(),
                Arrays.stream(levels).boxed().toList(),
                model.chip().meanDamage(levels),
                IntStream.range(0, (geometry.isInCache(wordline) ? geometry.atOneBit() : geometry).codewords())
                        .mapToObj(sensing::rawErrors)
                        .toList());
    }

    private WordlineInfo.Page page(int wordline, WordlineContent content, int slot) {
        int page = content.tag(slot);
        long entry = page >= 0 && page < drivePages ? map.get(page) : 0;
        boolean valid = MapEntry.state(entry) == MapEntry.NAND
                && MapEntry.wordline(entry) == wordline
                && MapEntry.slot(entry) == slot;
        String compression =
                Objects.toString(new StoredPage().pointAt(content, slot).compression(), "unknown");
        return new WordlineInfo.Page(page, content.bytes(slot), compression.toLowerCase(Locale.ROOT), valid);
    }
}
