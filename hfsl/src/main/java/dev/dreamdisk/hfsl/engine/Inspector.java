package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.api.BlockInfo;
import dev.dreamdisk.hfsl.api.Location;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.DriveStatus;
import dev.dreamdisk.hfsl.stats.HistorySample;
import dev.dreamdisk.hfsl.stats.PcmStatus;
import dev.dreamdisk.hfsl.stats.Spread;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.hfsl.stats.WordlineInfo;
import dev.dreamdisk.model.device.Sensing;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.device.WordlineContent;
import dev.dreamdisk.model.store.Region;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Questions about a drive that leave no trace on it. Owned by the HFSL thread. */
public final class Inspector {
    private final Engine engine;
    private final Config config;

    Inspector(Engine engine) {
        this.engine = engine;
        config = engine.config;
    }

    /** The counters over the drive's life. */
    public Tally tally() {
        Tally copy = engine.tally.copy();
        copy.seconds(engine.scheduler.nowSeconds());
        return copy;
    }

    public long count(Counter counter) {
        return engine.tally.get(counter);
    }

    /** An estimate that costs nothing: open blocks count as they were when they were last closed. */
    public double lifeUsed() {
        return engine.blocks.lifeUsed();
    }

    /** Copies what little must be consistent. The walk over all wordlines is left to the result, which any thread may run. */
    public Supplier<DriveStatus> capture() {
        Tally total = tally();
        Tally sinceMark = total.since(Committer.loadTally(Area.MARK.in(engine.store)));
        boolean marked = Area.DEVICE.in(engine.store).get(Area.MARKED) != 0;
        boolean wornOut = engine.collector.isWornOut();
        WearSurvey survey = new WearSurvey(
                config, engine.ledger, engine.blocks.states.clone(), engine.blocks.validPages.clone(), total.seconds());
        int usedSectors = engine.pcm.usedSectors();
        long journalSectors = engine.store.journalSectorsWritten();
        long checkpoints = engine.store.checkpoints();
        long mappedBytes = engine.blocks.mappedPages() * config.pageBytes;
        long storedBytes = engine.blocks.storedBytes();
        double fill = engine.packing.fill();
        List<HistorySample> history = engine.history.list();
        Region pcmWrites = Area.PCM_WRITES.in(engine.store);
        return () -> {
            List<BlockInfo> blocks = survey.run();
            PcmStatus pcm = new PcmStatus(
                    config.geometry.pcmSectors(),
                    usedSectors,
                    spreadOf(pcmWrites),
                    journalSpread(journalSectors),
                    checkpoints);
            return new DriveStatus(
                    config.settings,
                    config.geometry,
                    config.model,
                    total,
                    sinceMark,
                    marked,
                    wornOut,
                    survey.summary(),
                    pcm,
                    mappedBytes,
                    storedBytes,
                    fill,
                    blocks,
                    history);
        };
    }

    public Location locate(long offset) {
        if (offset < 0 || offset >= config.sizeBytes) {
            throw new IllegalArgumentException(
                    "address " + offset + " is outside the drive; give one below " + config.sizeBytes);
        }
        int page = (int) (offset >> config.pageShift);
        long entry = engine.map.get(page);
        int mask = engine.pcm.mask(page);
        int writes = engine.map.writes(entry);
        boolean changed = engine.map.isChanged(page);
        if (MapEntry.state(entry) != MapEntry.NAND) {
            Location.Medium medium = MapEntry.state(entry) != MapEntry.NONE
                    ? Location.Medium.LOST
                    : mask == 0 ? Location.Medium.NONE : Location.Medium.PCM;
            return new Location(page, medium, mask, -1, -1, -1, -1, -1, writes, changed);
        }
        int wordline = MapEntry.wordline(entry);
        return new Location(
                page,
                mask == 0 ? Location.Medium.NAND : Location.Medium.BOTH,
                mask,
                config.geometry.channelOf(wordline),
                config.geometry.blockOf(wordline),
                wordline,
                MapEntry.slot(entry),
                MapEntry.storedBytes(entry),
                writes,
                changed);
    }

    public WordlineInfo wordline(long index) throws IOException {
        if (index < 0 || index >= config.geometry.wordlines()) {
            throw new IllegalArgumentException(
                    "there is no wordline " + index + "; give one from 0 to " + (config.geometry.wordlines() - 1));
        }
        int wordline = (int) index;
        WearLedger ledger = engine.ledger;
        boolean programmed = ledger.isProgrammed(wordline);
        double unrested = ledger.unrestedCycles(wordline, config.model);
        double ageSeconds =
                programmed ? Math.max(0, engine.scheduler.nowSeconds() - ledger.programmedAtSeconds(wordline)) : 0;
        int block = config.geometry.blockOf(wordline);
        return new WordlineInfo(
                wordline,
                block,
                config.geometry.channelOf(wordline),
                programmed,
                ledger.programs(wordline) + ledger.agedCycles(),
                ledger.effectiveCycles(wordline),
                WearSurvey.gapSeconds(ledger, wordline),
                config.model.stressMillivolts(unrested),
                config.model.rber(unrested, ageSeconds, ledger.reads(block)),
                programmed ? content(wordline, ageSeconds) : null);
    }

    Engine engine() {
        return engine;
    }

    private WordlineInfo.@Nullable Content content(int wordline, double ageSeconds) throws IOException {
        Sensing sensing = engine.peek;
        engine.nand.inspect(wordline, engine.scheduler.nowSeconds(), sensing);
        if (!sensing.recordsWhole()) {
            return null;
        }
        WordlineContent content = sensing.content();
        List<WordlineInfo.Page> pages = new ArrayList<>();
        for (int slot = 0; slot < content.slots(); slot++) {
            int page = content.tag(slot);
            long entry = page >= 0 && page < config.pages ? engine.map.get(page) : 0;
            boolean valid = MapEntry.state(entry) == MapEntry.NAND
                    && MapEntry.wordline(entry) == wordline
                    && MapEntry.slot(entry) == slot;
            String compression =
                    Objects.toString(new StoredPage().pointAt(content, slot).compression(), "unknown");
            pages.add(new WordlineInfo.Page(page, content.bytes(slot), compression.toLowerCase(Locale.ROOT), valid));
        }
        long[] levels = sensing.levelCounts();
        return new WordlineInfo.Content(
                content.coding(),
                sensing.hasRealParity(),
                ageSeconds,
                pages,
                sensing.zones(),
                Arrays.stream(levels).boxed().toList(),
                config.model.meanDamage(levels),
                IntStream.range(0, config.geometry.codewords())
                        .mapToObj(sensing::rawErrors)
                        .toList());
    }

    private Spread spreadOf(Region pcmWrites) {
        Extremes writes = new Extremes();
        for (int sector = 0; sector < config.geometry.pcmSectors(); sector++) {
            writes.add((double) pcmWrites.get(sector));
        }
        return writes.spread();
    }

    /** The journal is a ring, so no sector is more than one write ahead of another. */
    private Spread journalSpread(long sectorsWritten) {
        double laps =
                (double) sectorsWritten * Config.SECTOR_BYTES / (double) config.settings.bytes(Setting.JOURNAL_SIZE);
        return new Spread(Math.floor(laps), laps, Math.ceil(laps));
    }
}
