package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.compress.PagePacker;
import dev.dreamdisk.hfsl.fault.FaultTable;
import dev.dreamdisk.hfsl.fault.FaultyRequests;
import dev.dreamdisk.hfsl.fault.HealedSectors;
import dev.dreamdisk.hfsl.fault.LastPowerLoss;
import dev.dreamdisk.hfsl.fault.PageVersions;
import dev.dreamdisk.hfsl.fault.PowerCuts;
import dev.dreamdisk.hfsl.fault.UnflushedChanges;
import dev.dreamdisk.hfsl.gc.BackgroundWork;
import dev.dreamdisk.hfsl.gc.GarbageCollector;
import dev.dreamdisk.hfsl.gc.HolePuncher;
import dev.dreamdisk.hfsl.gc.OpenUnits;
import dev.dreamdisk.hfsl.gc.PcmEvictor;
import dev.dreamdisk.hfsl.gc.Relocator;
import dev.dreamdisk.hfsl.gc.SlcFolder;
import dev.dreamdisk.hfsl.gc.VictimSelector;
import dev.dreamdisk.hfsl.inspect.PageLocator;
import dev.dreamdisk.hfsl.inspect.PcmSurvey;
import dev.dreamdisk.hfsl.inspect.WordlineViewer;
import dev.dreamdisk.hfsl.layout.DiskBytes;
import dev.dreamdisk.hfsl.layout.LayoutTracker;
import dev.dreamdisk.hfsl.map.MapCache;
import dev.dreamdisk.hfsl.map.PageMap;
import dev.dreamdisk.hfsl.map.PageUsage;
import dev.dreamdisk.hfsl.map.StreamSelector;
import dev.dreamdisk.hfsl.persist.Committer;
import dev.dreamdisk.hfsl.persist.CounterStore;
import dev.dreamdisk.hfsl.persist.WearHistory;
import dev.dreamdisk.hfsl.policy.Policies;
import dev.dreamdisk.hfsl.read.HostReads;
import dev.dreamdisk.hfsl.read.PageReader;
import dev.dreamdisk.hfsl.read.StoredBytes;
import dev.dreamdisk.hfsl.schedule.Flash;
import dev.dreamdisk.hfsl.schedule.PcmChannels;
import dev.dreamdisk.hfsl.schedule.Timeline;
import dev.dreamdisk.hfsl.settings.Compression;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import dev.dreamdisk.hfsl.settings.EccMode;
import dev.dreamdisk.hfsl.settings.PageGrid;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.space.BlockCursor;
import dev.dreamdisk.hfsl.space.Blocks;
import dev.dreamdisk.hfsl.space.WordlineAllocator;
import dev.dreamdisk.hfsl.space.WordlinePacking;
import dev.dreamdisk.hfsl.stage.PageCopies;
import dev.dreamdisk.hfsl.stage.SteadyLayout;
import dev.dreamdisk.hfsl.stage.WaitingPages;
import dev.dreamdisk.hfsl.stage.WordlineAssembler;
import dev.dreamdisk.hfsl.stats.Counters;
import dev.dreamdisk.hfsl.tier.MetadataShare;
import dev.dreamdisk.hfsl.tier.PcmTier;
import dev.dreamdisk.hfsl.tier.PcmWear;
import dev.dreamdisk.hfsl.write.HostWrites;
import dev.dreamdisk.hfsl.write.PageWriter;
import dev.dreamdisk.hfsl.write.RewriteWindow;
import dev.dreamdisk.hfsl.write.WearOutGuard;
import dev.dreamdisk.model.device.BlockExtents;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.Nand;
import dev.dreamdisk.model.device.Pcm;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.store.DataWriter;
import dev.dreamdisk.model.store.Store;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The one place that knows how the components fit together. It builds them from the bottom up, hands each what it uses,
 * and keeps none. They are built again after a change of settings or a failure of the host.
 */
final class DriveBuilder {
    /** The components that this package calls. None of them is given this record. */
    record Components(
            FaultyRequests requests,
            HostReads reads,
            FaultTable faults,
            PowerCuts cuts,
            UnflushedChanges unflushed,
            Inspector inspector,
            PageMap map,
            PcmTier tier,
            LayoutTracker layout,
            PageReader quietReader,
            WearOutGuard guard,
            GarbageCollector collector,
            BackgroundWork backgroundWork,
            HolePuncher puncher,
            PageCopies copies,
            SteadyLayout steadyLayout,
            Committer committer,
            WearHistory history,
            Flash flash,
            Timeline timeline,
            TableRegions tables) {}

    private final DriveSpec spec;
    private final TableRegions tables;
    private final Counters counters;
    private final WearLedger ledger;
    private final @Nullable BlockExtents extents;
    private final Pcm pcm;
    private final Timeline timeline;
    private final Flash flash;
    private final CounterStore counterStore;
    private final Committer committer;
    private final Blocks blocks;
    private final MapCache mapCache;
    private final PageMap map;
    private final PageUsage usage;
    private final PcmTier tier;
    private final PcmWear pcmWear;
    private final WordlinePacking packing;
    private final BlockCursor cursor;
    private final WordlineAllocator allocator;

    /**
     * Builds the components that hold state: chips, counters, blocks, map and PCM. {@code name} is the image's, for
     * messages.
     */
    private DriveBuilder(DriveSpec spec, Policies policies, TableRegions tables, String name) throws IOException {
        this.spec = spec;
        this.tables = tables;
        Geometry geometry = spec.geometry();
        Store store = tables.store();

        // schedule and persist
        counters = CounterStore.load(tables.get(TableRegions.Id.COUNTERS));

        ledger = tables.ledger(geometry);
        pcm = new Pcm(geometry, tables.get(TableRegions.Id.PCM_WRITES), store.pcm());
        timeline = new Timeline(spec, counters);
        DataWriter cells = store.nand();
        extents = cells == null ? null : new BlockExtents(geometry, ledger, cells, name);
        flash = new Flash(spec, nand(spec, ledger, extents, counters), timeline, counters);
        counterStore = new CounterStore(
                counters,
                flash::nowSeconds,
                tables.get(TableRegions.Id.COUNTERS),
                tables.get(TableRegions.Id.MARK),
                tables.marked());
        committer = new Committer(store, flash, counterStore);

        // space, map and tier, each loaded from the table
        blocks = new Blocks(spec, ledger, counters, committer, tables.get(TableRegions.Id.BLOCK_CLASSES));
        mapCache = new MapCache(spec, tables.get(TableRegions.Id.PAGE_MAP), flash);
        map = new PageMap(spec, tables.get(TableRegions.Id.PAGE_MAP), blocks, mapCache);
        map.load(ledger, name);
        usage = new PageUsage(spec, map, counters);
        PcmChannels pcmChannels = new PcmChannels(spec, pcm, timeline, counters);
        tier = new PcmTier(spec, pcmChannels, tables.get(TableRegions.Id.PCM_MAP), tables.pcmCursor(), committer);
        tier.load(usage::noteHeld, name);
        pcmWear = new PcmWear(spec, pcm, store, counters);
        packing = new WordlinePacking(spec, blocks, counters);
        cursor = new BlockCursor(spec, blocks, ledger, packing, flash::nowSeconds, policies.placement());
        allocator = new WordlineAllocator(spec, blocks, ledger, flash, cursor);
        allocator.load(name);
    }

    static Components build(DriveSpec spec, Policies policies, TableRegions tables, DriveStorage storage)
            throws IOException {
        return new DriveBuilder(spec, policies, tables, storage.name()).components(policies, storage);
    }

    /** Builds the components that act on the stored state: reading, writing, GC, faults and inspection. */
    private Components components(Policies policies, DriveStorage storage) throws IOException {
        PageGrid grid = spec.grid();

        // stage and read
        PagePacker packer = new PagePacker(grid.pageBytes(), spec.settings().compression(), storage.lengths());
        WaitingPages waiting = new WaitingPages(map, flash::takeBuffer);
        WordlineAssembler assembler =
                new WordlineAssembler(waiting, packing, allocator, map, tier, committer, timeline, grid);
        PageCopies copies = new PageCopies(grid, waiting, map, tier, packer, committer);
        PageReader reader = reader(waiting, packer, PageReader.Mode.WEARING);
        HostReads reads = new HostReads(grid, reader, map, usage, timeline, counters);

        // gc and write
        VictimSelector victims = new VictimSelector(spec, blocks, cursor, waiting, policies.gc());
        StreamSelector selector = new StreamSelector(spec, map, usage, blocks, cursor, policies.streams());
        Relocator relocator = new Relocator(map, selector, reader, packer, assembler, waiting, counters);
        GarbageCollector collector = new GarbageCollector(spec, allocator, victims, relocator, assembler, timeline);
        SlcFolder folder = new SlcFolder(
                spec,
                allocator,
                victims,
                new Relocator(map, selector, reader, packer, assembler, waiting, counters),
                collector,
                timeline);
        BackgroundWork background = new BackgroundWork(collector, folder, mapCache, relocator, timeline);
        PcmEvictor evictor = new PcmEvictor(spec, tier, assembler, waiting, relocator, collector);
        MetadataShare metadata = tier.metadata();
        PageWriter writer = new PageWriter(
                spec, evictor, metadata, background, reader, usage, copies, selector, packer, assembler, counters);
        WearOutGuard guard = new WearOutGuard(collector, pcmWear);
        OpenUnits units = new OpenUnits(spec, relocator, collector, counters);
        RewriteWindow rewrites = new RewriteWindow(spec, evictor, copies, reader);
        LayoutTracker layout = layoutTracker(waiting, storage);
        HostWrites writes = new HostWrites(
                spec, writer, units, rewrites, guard, assembler, background, map, layout, timeline, counters);

        // fault
        PageVersions versions = versions(waiting, storage);
        UnflushedChanges unflushed = new UnflushedChanges(spec, versions, packer.hasData());
        blocks.onDiscard(unflushed::rescue);
        FaultTable faults = new FaultTable(grid, tables.faults(), counters, storage.name());
        HealedSectors healed = new HealedSectors(
                grid, storage.file(), TableRegions.layout(spec).healedOffset());
        LastPowerLoss lastLoss = new LastPowerLoss(tables.lastLoss());

        WearHistory history = history();

        return new Components(
                new FaultyRequests(reads, writes, faults, healed, unflushed),
                reads,
                faults,
                new PowerCuts(grid, unflushed, versions, writes, guard, faults, lastLoss),
                unflushed,
                inspector(history, guard, faults, lastLoss, layout),
                map,
                tier,
                layout,
                reader(waiting, packer, PageReader.Mode.QUIET),
                guard,
                collector,
                background,
                puncher(),
                copies,
                new SteadyLayout(spec, allocator, packing, map, usage, packer, flash, counters),
                committer,
                history,
                flash,
                timeline,
                tables);
    }

    private HolePuncher puncher() {
        return new HolePuncher(spec.geometry(), blocks, map, ledger, committer, extents);
    }

    private PageVersions versions(WaitingPages waiting, DriveStorage storage) {
        return new PageVersions(spec.grid(), map, tier, waiting, exactReader(waiting, storage));
    }

    private LayoutTracker layoutTracker(WaitingPages waiting, DriveStorage storage) {
        DiskBytes contents = spec.settings().learnsLayout() && storage.lengths() == null
                ? new StoredBytes(spec.grid(), exactReader(waiting, storage), flash)
                : null;
        return new LayoutTracker(contents, spec.grid().sizeBytes(), tier.metadata()::follow);
    }

    /** It may read in the middle of a write, whose page is in the other packer. */
    private PageReader exactReader(WaitingPages waiting, DriveStorage storage) {
        PagePacker ownPacker = new PagePacker(spec.grid().pageBytes(), Compression.NONE, storage.lengths());
        return reader(waiting, ownPacker, PageReader.Mode.EXACT);
    }

    private Inspector inspector(
            WearHistory history, WearOutGuard guard, FaultTable faults, LastPowerLoss lastLoss, LayoutTracker layout) {
        return new Inspector(
                spec,
                counters,
                counterStore,
                ledger,
                blocks,
                packing,
                pcmWear,
                new PcmSurvey(spec, tier, pcm, pcmWear),
                history,
                guard,
                faults,
                lastLoss,
                layout,
                new PageLocator(spec, map, usage, tier),
                new WordlineViewer(spec, ledger, flash, map));
    }

    private PageReader reader(WaitingPages waiting, PagePacker packer, PageReader.Mode mode) {
        return new PageReader(spec, map, waiting, flash, tier, mapCache, counters, packer, mode);
    }

    private WearHistory history() {
        return new WearHistory(
                tables.get(TableRegions.Id.HISTORY),
                tables.historyState(),
                counters,
                flash::nowSeconds,
                blocks::lifeUsed,
                () -> (double) blocks.mappedPages() / spec.grid().pages(),
                spec.geometry().wordlines(),
                ledger.agedCycles());
    }

    private static Nand nand(DriveSpec spec, WearLedger ledger, @Nullable BlockExtents extents, Counters counters) {
        Settings settings = spec.settings();
        return new Nand(
                spec.geometry(),
                ledger,
                extents,
                spec.model(),
                settings.seed(),
                settings.ecc() == EccMode.BCH,
                counters::addProgram);
    }
}
