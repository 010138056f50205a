package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.policy.Policies;
import dev.dreamdisk.hfsl.schedule.Scheduler;
import dev.dreamdisk.hfsl.schedule.Timeline;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.hfsl.stats.Tally;
import dev.dreamdisk.model.device.Geometry;
import dev.dreamdisk.model.device.Nand;
import dev.dreamdisk.model.device.Sensing;
import dev.dreamdisk.model.device.WearLedger;
import dev.dreamdisk.model.store.Store;
import java.io.IOException;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The parts of the HFSL, built from a table and one set of settings. After a change of settings or a fault of the host,
 * {@link Hfsl} builds another. Owned by the HFSL thread.
 */
final class Engine {
    final Config config;
    final Store store;
    final Tally tally;
    final WearLedger ledger;
    final Nand nand;

    /** For looking at wordlines without reading them. */
    final Sensing peek;

    final Scheduler scheduler;
    final Timeline timeline;
    final Committer committer;
    final Flash flash;
    final Blocks blocks;
    final PageMap map;
    final PcmTier pcm;
    final Packing packing;
    final PagePacker packer;
    final Assembler assembler;
    final PageReader reader;
    final Collector collector;
    final PageWriter writer;
    final History history;

    /** {@code lengths} is for a store without data, and {@code name} for messages. */
    Engine(Config config, Policies policies, Store store, @Nullable IntSupplier lengths, String name)
            throws IOException {
        this.config = config;
        this.store = store;
        Geometry geometry = config.geometry;
        Settings settings = config.settings;
        tally = Committer.loadTally(Area.TALLY.in(store));
        ledger = new WearLedger(geometry, Area.BLOCKS.in(store), Area.WORDLINES.in(store), Area.DEVICE.in(store));
        nand = new Nand(
                geometry,
                ledger,
                store.nand(),
                config.model,
                Long.parseLong(settings.text(Setting.SEED)),
                settings.is(Setting.ECC, "bch"),
                tally::addProgram);
        peek = nand.newSensing();
        scheduler = new Scheduler(
                geometry,
                nand,
                settings.whole(Setting.QUEUE_BATCH),
                settings.number(Setting.QUEUE_TIMER_US) * 1e-6,
                lengths == null);
        timeline = new Timeline(geometry.channels() + geometry.pcmChannels(), tally);
        committer = new Committer(store, scheduler, tally);
        flash = new Flash(config, ledger, scheduler, timeline, tally);

        FreeBlocks free = new FreeBlocks(config, committer);
        blocks = new Blocks(config, ledger, tally, free);
        map = new PageMap(config, Area.PAGE_MAP.in(store), blocks, tally);
        map.load(ledger, name);
        blocks.load();
        pcm = new PcmTier(config, store, committer, timeline, tally);
        pcm.load(map, name);
        packing = new Packing(config, blocks);
        BlockCursor cursor = new BlockCursor(config, blocks, ledger, scheduler, packing, policies.placement());
        Allocator allocator =
                new Allocator(config, blocks, free, flash, cursor, policies.placement(), Area.BLOCK_CLASSES.in(store));
        allocator.load(ledger, name);

        packer = new PagePacker(config.pageBytes, lengths);
        assembler = new Assembler(config, map, pcm, allocator, flash, packing, packer, committer, tally);
        reader = new PageReader(config, map, pcm, assembler, packer, flash::sense, tally);
        Victims victims = new Victims(config, blocks, cursor, assembler, policies.gc());
        Mover mover = new Mover(config, map, blocks, reader, packer, assembler, committer, tally);
        collector = new Collector(config, blocks, allocator, victims, mover, assembler, timeline);
        writer = new PageWriter(config, map, pcm, assembler, collector, reader, packer, committer, tally);
        history = new History(config, store, tally, blocks, ledger);
    }
}
