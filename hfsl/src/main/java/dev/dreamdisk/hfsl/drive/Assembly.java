package dev.dreamdisk.hfsl.drive;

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
import dev.dreamdisk.hfsl.gc.HolePuncher;
import dev.dreamdisk.hfsl.gc.Relocator;
import dev.dreamdisk.hfsl.gc.SlcFolder;
import dev.dreamdisk.hfsl.gc.Upkeep;
import dev.dreamdisk.hfsl.gc.VictimSelector;
import dev.dreamdisk.hfsl.inspect.Locator;
import dev.dreamdisk.hfsl.inspect.PcmSurvey;
import dev.dreamdisk.hfsl.inspect.WordlineViewer;
import dev.dreamdisk.hfsl.map.MapCache;
import dev.dreamdisk.hfsl.map.PageMap;
import dev.dreamdisk.hfsl.map.PageUsage;
import dev.dreamdisk.hfsl.map.StreamSelector;
import dev.dreamdisk.hfsl.persist.Committer;
import dev.dreamdisk.hfsl.persist.CounterStore;
import dev.dreamdisk.hfsl.persist.History;
import dev.dreamdisk.hfsl.policy.Policies;
import dev.dreamdisk.hfsl.read.HostReads;
import dev.dreamdisk.hfsl.read.PageReader;
import dev.dreamdisk.hfsl.schedule.Flash;
import dev.dreamdisk.hfsl.schedule.PcmChannels;
import dev.dreamdisk.hfsl.schedule.Timeline;
import dev.dreamdisk.hfsl.settings.Compression;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.EccMode;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.space.Allocator;
import dev.dreamdisk.hfsl.space.BlockCursor;
import dev.dreamdisk.hfsl.space.Blocks;
import dev.dreamdisk.hfsl.space.Packing;
import dev.dreamdisk.hfsl.stage.Assembler;
import dev.dreamdisk.hfsl.stage.PageCopies;
import dev.dreamdisk.hfsl.stage.WaitingPages;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.tier.PcmTier;
import dev.dreamdisk.hfsl.tier.PcmWear;
import dev.dreamdisk.hfsl.write.HostWrites;
import dev.dreamdisk.hfsl.write.PageWriter;
import dev.dreamdisk.hfsl.write.WriteGate;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.Nand;
import dev.dreamdisk.model.device.Pcm;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.store.Store;
import java.io.IOException;

/**
 * The one place that knows how the parts fit together. It builds them from the bottom up, hands each what it uses, and
 * keeps none. After a change of settings or a fault of the host, {@link Hfsl} has them built again.
 */
final class Assembly {
    /** What {@link Hfsl} calls. No part is given this. */
    record Components(
            FaultyRequests requests,
            HostReads reads,
            FaultTable faults,
            PowerCuts cuts,
            Unflushed unflushed,
            Inspector inspector,
            PageMap map,
            PcmTier tier,
            PageReader quietReader,
            WriteGate gate,
            Collector collector,
            Upkeep upkeep,
            HolePuncher puncher,
            PageCopies copies,
            Committer committer,
            History history,
            Flash flash,
            Timeline timeline,
            Tables tables) {}

    private final DriveSpec spec;
    private final Tables tables;
    private final Counters counters;
    private final WearLedger ledger;
    private final Pcm pcm;
    private final Timeline timeline;
    private final Flash flash;
    private final CounterStore counts;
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
        counters = CounterStore.load(tables.get(Tables.Area.COUNTERS));

        ledger = tables.ledger(geometry);
        pcm = new Pcm(geometry, tables.get(Tables.Area.PCM_WRITES), store.pcm());
        timeline = new Timeline(spec, counters);
        flash = new Flash(spec, nand(spec, ledger, store, counters), timeline, counters);
        counts = new CounterStore(
                counters,
                flash::nowSeconds,
                tables.get(Tables.Area.COUNTERS),
                tables.get(Tables.Area.MARK),
                tables.marked());
        committer = new Committer(store, flash, counts);

        // space, map and tier, each loaded from the table
        blocks = new Blocks(spec, ledger, counters, committer, tables.get(Tables.Area.BLOCK_CLASSES));
        mapCache = new MapCache(spec, tables.get(Tables.Area.PAGE_MAP), flash);
        map = new PageMap(spec, tables.get(Tables.Area.PAGE_MAP), blocks, mapCache);
        map.load(ledger, name);
        usage = new PageUsage(spec, map, counters);
        PcmChannels pcmChannels = new PcmChannels(spec, pcm, timeline, counters);
        tier = new PcmTier(spec, pcmChannels, tables.get(Tables.Area.PCM_MAP), tables.pcmCursor(), committer);
        tier.load(usage::noteHeld, name);
        pcmWear = new PcmWear(spec, pcm, store, counters);
        packing = new Packing(spec, blocks, counters);
        cursor = new BlockCursor(spec, blocks, ledger, packing, flash::nowSeconds, policies.placement());
        allocator = new Allocator(spec, blocks, ledger, flash, cursor);
        allocator.load(name);
    }

    static Components build(DriveSpec spec, Policies policies, Tables tables, Backing backing) throws IOException {
        return new Assembly(spec, policies, tables, backing.name()).components(policies, backing);
    }

    /** Builds what happens to those. */
    private Components components(Policies policies, Backing backing) throws IOException {
        Geometry geometry = spec.geometry();
        PageGrid grid = spec.grid();

        // stage and read
        PagePacker packer = new PagePacker(grid.pageBytes(), spec.settings().compression(), backing.lengths());
        WaitingPages waiting = new WaitingPages(map, flash::takeBuffer);
        Assembler assembler = new Assembler(waiting, packing, allocator, map, tier, committer, timeline, grid);
        PageCopies copies = new PageCopies(grid, waiting, map, tier, packer, committer);
        PageReader reader = reader(waiting, packer, PageReader.Mode.WEARING);
        HostReads reads = new HostReads(grid, reader, map, usage, timeline, counters);

        // gc and write
        VictimSelector victims = new VictimSelector(spec, blocks, cursor, waiting, policies.gc());
        StreamSelector selector = new StreamSelector(spec, map, usage, blocks, cursor, policies.streams());
        Relocator relocator = new Relocator(map, selector, reader, packer, assembler, waiting, counters);
        Collector collector = new Collector(spec, allocator, victims, relocator, assembler, timeline);
        SlcFolder folder = new SlcFolder(
                spec,
                allocator,
                victims,
                new Relocator(map, selector, reader, packer, assembler, waiting, counters),
                collector,
                timeline);
        Upkeep upkeep = new Upkeep(collector, folder, mapCache, relocator, timeline);
        Evictor evictor = new Evictor(spec, tier, assembler, waiting, relocator, collector);
        HolePuncher puncher = new HolePuncher(
                geometry, blocks, map, ledger, committer, tables.store().nand());
        PageWriter writer =
                new PageWriter(spec, evictor, upkeep, reader, usage, copies, selector, packer, assembler, counters);
        WriteGate gate = new WriteGate(collector, pcmWear);
        HostWrites writes = new HostWrites(spec, writer, gate, assembler, upkeep, map, timeline, counters);

        // fault
        PageVersions versions = versions(waiting, backing);
        Unflushed unflushed = new Unflushed(spec, versions, packer.hasData());
        blocks.onDiscard(unflushed::rescue);
        FaultTable faults = new FaultTable(grid, tables.faults(), counters, backing.name());
        HealedSectors healed =
                new HealedSectors(grid, backing.file(), Tables.layout(spec).fileBytes());
        LastLoss lastLoss = new LastLoss(tables.lastLoss());

        // inspect
        History history = history();
        Inspector inspector = new Inspector(
                spec,
                counters,
                counts,
                ledger,
                blocks,
                packing,
                pcmWear,
                new PcmSurvey(spec, tier, pcm, pcmWear),
                history,
                gate,
                faults,
                lastLoss,
                new Locator(spec, map, usage, tier),
                new WordlineViewer(spec, ledger, flash, map));

        return new Components(
                new FaultyRequests(reads, writes, faults, healed, unflushed),
                reads,
                faults,
                new PowerCuts(grid, unflushed, versions, writes, gate, faults, lastLoss),
                unflushed,
                inspector,
                map,
                tier,
                reader(waiting, packer, PageReader.Mode.QUIET),
                gate,
                collector,
                upkeep,
                puncher,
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
        PageReader exactReader = reader(waiting, ownPacker, PageReader.Mode.EXACT);
        return new PageVersions(spec.grid(), map, tier, waiting, exactReader);
    }

    private PageReader reader(WaitingPages waiting, PagePacker packer, PageReader.Mode mode) {
        return new PageReader(spec, map, waiting, flash, tier, mapCache, counters, packer, mode);
    }

    private History history() {
        return new History(
                tables.get(Tables.Area.HISTORY),
                tables.historyState(),
                counters,
                flash::nowSeconds,
                blocks::lifeUsed,
                () -> (double) blocks.mappedPages() / spec.grid().pages(),
                spec.geometry().wordlines(),
                ledger.agedCycles());
    }

    private static Nand nand(DriveSpec spec, WearLedger ledger, Store store, Counters counters) {
        Settings settings = spec.settings();
        return new Nand(
                spec.geometry(),
                ledger,
                store.nand(),
                spec.model(),
                settings.seed(),
                settings.ecc() == EccMode.BCH,
                counters::addProgram);
    }
}
