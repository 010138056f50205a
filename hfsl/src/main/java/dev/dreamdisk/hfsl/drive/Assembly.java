package dev.dreamdisk.hfsl.drive;

import dev.dreamdisk.hfsl.compress.PagePacker;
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
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The one place that knows how the parts fit together. It builds them from the bottom up, hands each what it uses, and
 * keeps none. After a change of settings or a fault of the host, {@link Hfsl} has them built again.
 */
final class Assembly {
    /** What {@link Hfsl} calls. No part is given this. */
    record Faces(
            HostWrites writes,
            HostReads reads,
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

    private Assembly() {}

    /** {@code lengths} is for a store without data, and {@code name} for messages. */
    static Faces build(
            DriveSpec spec, Policies policies, Tables tables, @Nullable IntUnaryOperator lengths, String name)
            throws IOException {
        Geometry geometry = spec.geometry();
        PageGrid grid = spec.grid();
        Store store = tables.store();

        // schedule and persist
        Tally tally = Counts.load(tables.get(Tables.Area.TALLY));
        tally.countOldPrograms(geometry.shape().payloadBytes());
        WearLedger ledger = tables.ledger(geometry);
        Pcm pcm = new Pcm(geometry, tables.get(Tables.Area.PCM_WRITES), store.pcm());
        Timeline timeline = new Timeline(spec, tally);
        Flash flash = new Flash(spec, nand(spec, ledger, store, tally), timeline, tally);
        Counts counts = new Counts(
                tally, flash::nowSeconds, tables.get(Tables.Area.TALLY), tables.get(Tables.Area.MARK), tables.marked());
        Committer committer = new Committer(store, flash, counts);

        // space, map and tier, each loaded from the table
        Blocks blocks = new Blocks(spec, ledger, tally, committer, tables.get(Tables.Area.BLOCK_CLASSES));
        MapCache mapCache = new MapCache(spec, tables.get(Tables.Area.PAGE_MAP), flash);
        PageMap map = new PageMap(spec, tables.get(Tables.Area.PAGE_MAP), blocks, mapCache);
        map.load(ledger, name);
        PageUsage usage = new PageUsage(spec, map, tally);
        PcmChannels pcmChannels = new PcmChannels(spec, pcm, timeline, tally);
        PcmTier tier = new PcmTier(spec, pcmChannels, tables.get(Tables.Area.PCM_MAP), tables.pcmCursor(), committer);
        tier.load(usage::noteHeld, name);
        PcmWear pcmWear = new PcmWear(spec, pcm, store, tally);
        Packing packing = new Packing(spec, blocks);
        BlockCursor cursor = new BlockCursor(spec, blocks, ledger, packing, flash::nowSeconds, policies.placement());
        Allocator allocator = new Allocator(geometry, blocks, ledger, flash, cursor);
        allocator.load(name);

        // stage and read
        PagePacker packer = new PagePacker(grid.pageBytes(), DeviceSettings.compression(spec.settings()), lengths);
        WaitingPages waiting = new WaitingPages(map, flash::takeBuffer);
        Assembler assembler = new Assembler(waiting, packing, allocator, map, tier, committer);
        PageCopies copies = new PageCopies(grid, waiting, map, tier, packer, committer);
        PageReader reader = new PageReader(spec, map, waiting, Media.wearing(flash, tier, mapCache, tally), packer);
        HostReads reads = new HostReads(grid, reader, map, usage, timeline, tally);

        // gc and write
        Victims victims = new Victims(spec, blocks, cursor, waiting, policies.gc());
        Mover mover = new Mover(map, usage, reader, packer, assembler, tally);
        Collector collector = new Collector(spec, allocator, victims, mover, assembler, timeline);
        Folder folder = new Folder(
                spec, allocator, victims, new Mover(map, usage, reader, packer, assembler, tally), collector, timeline);
        Upkeep upkeep = new Upkeep(collector, folder, mapCache, mover, timeline);
        Evictor evictor = new Evictor(spec, tier, assembler, mover, collector);
        Sweeper sweeper = new Sweeper(geometry, blocks, map, ledger, committer, store.nand());
        NandWriter nandWriter = new NandWriter(upkeep, reader, usage, packer, assembler, tally);
        PageWriter writer = new PageWriter(spec, evictor, reader, usage, copies, nandWriter);
        WriteGate gate = new WriteGate(collector, pcmWear);
        HostWrites writes = new HostWrites(grid, writer, gate, map, timeline, tally);

        // inspect
        History history = history(tables, counts, blocks, spec, ledger);
        PageReader quietReader = new PageReader(spec, map, waiting, Media.quiet(flash, tier), packer);
        Inspector inspector = new Inspector(
                counts,
                gate::isWornOut,
                new StatusTaker(spec, ledger, blocks, packing, new PcmSurvey(spec, tier, pcm, pcmWear), history),
                new Locator(spec, map, usage, tier),
                new WordlineViewer(spec, ledger, flash, map),
                new Verifier(grid, store, map, tier, quietReader));
        return new Faces(
                writes, reads, inspector, gate, collector, upkeep, sweeper, copies, committer, history, flash, timeline,
                tables);
    }

    private static History history(Tables tables, Counts counts, Blocks blocks, DriveSpec spec, WearLedger ledger) {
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
