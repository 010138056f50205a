package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.compress.Compression;
import dev.dreamdisk.hfsl.compress.PagePacker;
import dev.dreamdisk.hfsl.fault.FaultTable;
import dev.dreamdisk.hfsl.fault.FaultyRequests;
import dev.dreamdisk.hfsl.fault.HealedSectors;
import dev.dreamdisk.hfsl.fault.LastLoss;
import dev.dreamdisk.hfsl.fault.PageVersions;
import dev.dreamdisk.hfsl.fault.PowerCuts;
import dev.dreamdisk.hfsl.fault.Unflushed;
import dev.dreamdisk.hfsl.gc.Collector;
import dev.dreamdisk.hfsl.gc.Evictor;
import dev.dreamdisk.hfsl.gc.Folder;
import dev.dreamdisk.hfsl.gc.Mover;
import dev.dreamdisk.hfsl.gc.Sweeper;
import dev.dreamdisk.hfsl.gc.Upkeep;
import dev.dreamdisk.hfsl.gc.Victims;
import dev.dreamdisk.hfsl.inspect.Inspector;
import dev.dreamdisk.hfsl.inspect.Locator;
import dev.dreamdisk.hfsl.inspect.PcmSurvey;
import dev.dreamdisk.hfsl.inspect.StatusTaker;
import dev.dreamdisk.hfsl.inspect.Verifier;
import dev.dreamdisk.hfsl.inspect.WordlineViewer;
import dev.dreamdisk.hfsl.map.MapCache;
import dev.dreamdisk.hfsl.map.PageMap;
import dev.dreamdisk.hfsl.map.PageUsage;
import dev.dreamdisk.hfsl.map.Sorter;
import dev.dreamdisk.hfsl.persist.Committer;
import dev.dreamdisk.hfsl.persist.Counts;
import dev.dreamdisk.hfsl.persist.History;
import dev.dreamdisk.hfsl.policy.Policies;
import dev.dreamdisk.hfsl.read.HostReads;
import dev.dreamdisk.hfsl.read.Media;
import dev.dreamdisk.hfsl.read.PageReader;
import dev.dreamdisk.hfsl.schedule.Flash;
import dev.dreamdisk.hfsl.schedule.PcmChannels;
import dev.dreamdisk.hfsl.schedule.Timeline;
import dev.dreamdisk.hfsl.settings.DeviceSettings;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.space.Allocator;
import dev.dreamdisk.hfsl.space.BlockCursor;
import dev.dreamdisk.hfsl.space.Blocks;
import dev.dreamdisk.hfsl.space.Packing;
import dev.dreamdisk.hfsl.stage.Assembler;
import dev.dreamdisk.hfsl.stage.PageCopies;
import dev.dreamdisk.hfsl.stage.WaitingPages;
import dev.dreamdisk.hfsl.stats.FaultStatus;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.hfsl.tier.PcmTier;
import dev.dreamdisk.hfsl.tier.PcmWear;
import dev.dreamdisk.hfsl.write.HostWrites;
import dev.dreamdisk.hfsl.write.NandWriter;
import dev.dreamdisk.hfsl.write.PageWriter;
import dev.dreamdisk.hfsl.write.WriteGate;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.Nand;
import dev.dreamdisk.model.device.Pcm;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.store.Store;
import java.io.IOException;
import java.util.function.Supplier;

/**
 * The one place that knows how the parts fit together. It builds them from the bottom up, hands each what it uses, and
 * keeps none. After a change of settings or a fault of the host, {@link Hfsl} has them built again.
 */
final class Assembly {
    /** What {@link Hfsl} calls. No part is given this. */
    record Faces(
            FaultyRequests requests,
            HostReads reads,
            FaultTable faults,
            PowerCuts cuts,
            Inspector inspector,
            WriteGate gate,
            Collector collector,
            Upkeep upkeep,
            Sweeper sweeper,
            PageCopies copies,
            Committer committer,
            History history,
            Flash flash,
            Timeline timeline,
            Tables tables) {}

    private final DriveSpec spec;
    private final Tables tables;
    private final Tally tally;
    private final WearLedger ledger;
    private final Pcm pcm;
    private final Timeline timeline;
    private final Flash flash;
    private final Counts counts;
    private final Committer committer;
    private final Blocks blocks;
    private final MapCache mapCache;
    private final PageMap map;
    private final PageUsage usage;
    private final PcmTier tier;
    private final PcmWear pcmWear;
    private final Packing packing;
    private final BlockCursor cursor;
    private final Allocator allocator;

    /** Builds what is kept: the chips, the counts, the blocks, the map and PCM. {@code name} is for messages. */
    private Assembly(DriveSpec spec, Policies policies, Tables tables, String name) throws IOException {
        this.spec = spec;
        this.tables = tables;
        Geometry geometry = spec.geometry();
        Store store = tables.store();

        // schedule and persist
        tally = Counts.load(tables.get(Tables.Area.TALLY));
        tally.countOldPrograms(geometry.shape().payloadBytes());
        ledger = tables.ledger(geometry);
        pcm = new Pcm(geometry, tables.get(Tables.Area.PCM_WRITES), store.pcm());
        timeline = new Timeline(spec, tally);
        flash = new Flash(spec, nand(spec, ledger, store, tally), timeline, tally);
        counts = new Counts(
                tally, flash::nowSeconds, tables.get(Tables.Area.TALLY), tables.get(Tables.Area.MARK), tables.marked());
        committer = new Committer(store, flash, counts);

        // space, map and tier, each loaded from the table
        blocks = new Blocks(spec, ledger, tally, committer, tables.get(Tables.Area.BLOCK_CLASSES));
        mapCache = new MapCache(spec, tables.get(Tables.Area.PAGE_MAP), flash);
        map = new PageMap(spec, tables.get(Tables.Area.PAGE_MAP), blocks, mapCache);
        map.load(ledger, name);
        usage = new PageUsage(spec, map, tally);
        PcmChannels pcmChannels = new PcmChannels(spec, pcm, timeline, tally);
        tier = new PcmTier(spec, pcmChannels, tables.get(Tables.Area.PCM_MAP), tables.pcmCursor(), committer);
        tier.load(usage::noteHeld, name);
        pcmWear = new PcmWear(spec, pcm, store, tally);
        packing = new Packing(spec, blocks, tally);
        cursor = new BlockCursor(spec, blocks, ledger, packing, flash::nowSeconds, policies.placement());
        allocator = new Allocator(spec, blocks, ledger, flash, cursor);
        allocator.load(name);
    }

    static Faces build(DriveSpec spec, Policies policies, Tables tables, Backing backing) throws IOException {
        return new Assembly(spec, policies, tables, backing.name()).faces(policies, backing);
    }

    /** Builds what happens to those. */
    private Faces faces(Policies policies, Backing backing) throws IOException {
        Geometry geometry = spec.geometry();
        PageGrid grid = spec.grid();

        // stage and read
        PagePacker packer =
                new PagePacker(grid.pageBytes(), DeviceSettings.compression(spec.settings()), backing.lengths());
        WaitingPages waiting = new WaitingPages(map, flash::takeBuffer);
        Assembler assembler = new Assembler(waiting, packing, allocator, map, tier, committer);
        PageCopies copies = new PageCopies(grid, waiting, map, tier, packer, committer);
        PageReader reader = new PageReader(spec, map, waiting, Media.wearing(flash, tier, mapCache, tally), packer);
        HostReads reads = new HostReads(grid, reader, map, usage, timeline, tally);

        // gc and write
        Victims victims = new Victims(spec, blocks, cursor, waiting, policies.gc());
        Sorter sorter = new Sorter(spec, map, usage, blocks, cursor, policies.streams());
        Mover mover = new Mover(map, sorter, reader, packer, assembler, tally);
        Collector collector = new Collector(spec, allocator, victims, mover, assembler, timeline);
        Folder folder = new Folder(
                spec,
                allocator,
                victims,
                new Mover(map, sorter, reader, packer, assembler, tally),
                collector,
                timeline);
        Upkeep upkeep = new Upkeep(collector, folder, mapCache, mover, timeline);
        Evictor evictor = new Evictor(spec, tier, assembler, mover, collector);
        Sweeper sweeper = new Sweeper(
                geometry, blocks, map, ledger, committer, tables.store().nand());
        NandWriter nandWriter = new NandWriter(upkeep, reader, sorter, packer, assembler, tally);
        PageWriter writer = new PageWriter(spec, evictor, reader, usage, copies, nandWriter);
        WriteGate gate = new WriteGate(collector, pcmWear);
        HostWrites writes = new HostWrites(grid, writer, gate, map, timeline, tally);

        // fault
        PageVersions versions = versions(waiting, backing);
        Unflushed unflushed = new Unflushed(spec, versions);
        blocks.onDiscard(unflushed::rescue);
        FaultTable faults = new FaultTable(grid, tables.faults(), tally, backing.name());
        HealedSectors healed =
                new HealedSectors(grid, backing.file(), Tables.layout(spec).fileBytes());
        LastLoss lastLoss = new LastLoss(tables.lastLoss());

        // inspect
        History history = history();
        Inspector inspector = inspector(
                history,
                new PageReader(spec, map, waiting, Media.quiet(flash, tier), packer),
                () -> new Inspector.Condition(
                        gate.isWornOut(), new FaultStatus(faults.list(), faults.isReadOnly(), lastLoss.get())));

        return new Faces(
                new FaultyRequests(reads, writes, faults, healed, unflushed),
                reads,
                faults,
                new PowerCuts(grid, unflushed, versions, writes, faults, lastLoss),
                inspector,
                gate,
                collector,
                upkeep,
                sweeper,
                copies,
                committer,
                history,
                flash,
                timeline,
                tables);
    }

    private PageVersions versions(WaitingPages waiting, Backing backing) {
        // It reads in the middle of a write, whose page is in the other packer.
        PagePacker ownPacker = new PagePacker(spec.grid().pageBytes(), Compression.NONE, backing.lengths());
        PageReader exactReader = new PageReader(spec, map, waiting, Media.exact(flash, tier), ownPacker);
        return new PageVersions(spec.grid(), map, tier, waiting, exactReader);
    }

    private Inspector inspector(History history, PageReader quietReader, Supplier<Inspector.Condition> condition) {
        return new Inspector(
                counts,
                condition,
                new StatusTaker(spec, ledger, blocks, packing, new PcmSurvey(spec, tier, pcm, pcmWear), history),
                new Locator(spec, map, usage, tier),
                new WordlineViewer(spec, ledger, flash, map),
                new Verifier(spec.grid(), tables.store(), map, tier, quietReader));
    }

    private History history() {
        return new History(
                tables.get(Tables.Area.HISTORY),
                tables.historyState(),
                counts,
                new History.Gauges(
                        blocks::lifeUsed,
                        () -> (double) blocks.mappedPages() / spec.grid().pages()),
                spec.geometry().wordlines(),
                ledger.agedCycles());
    }

    private static Nand nand(DriveSpec spec, WearLedger ledger, Store store, Tally tally) {
        Settings settings = spec.settings();
        return new Nand(
                spec.geometry(),
                ledger,
                store.nand(),
                spec.model(),
                Long.parseLong(settings.text(Setting.SEED)),
                settings.is(Setting.ECC, "bch"),
                tally::addProgram);
    }
}
