package dev.dreamdisk.tools.watch;

import static dev.dreamdisk.tools.watch.FilesystemLayout.PAGE_BYTES;

import com.carrotsearch.hppc.LongIntHashMap;
import dev.dreamdisk.tools.scratch.Filesystem;
import dev.dreamdisk.tools.scratch.ScratchDisk;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Turns the tracepoints of the scratch filesystem into activities: where files lie, and who dirties and syncs them. */
final class FilesystemEvents {
    /** XFS marks a block that is yet to be allocated by setting its number's high bits. */
    private static final long XFS_UNALLOCATED = 1L << 48;

    private final Tracer tracer;
    private final Tasks tasks;
    private final DeviceIds device;
    private final FileTable files;
    private final Consumer<Activity> sink;

    FilesystemEvents(Tracer tracer, Tasks tasks, DeviceIds device, FileTable files, Consumer<Activity> sink) {
        this.tracer = tracer;
        this.tasks = tasks;
        this.device = device;
        this.files = files;
        this.sink = sink;
    }

    void listen(Filesystem filesystem, ScratchDisk disk, WritebackSettings host) throws IOException {
        listenToWriteback(host);
        Syncs.listen(tracer, device, this::synced);
        switch (filesystem) {
            case EXT4 -> listenToExt4();
            case XFS -> listenToXfs(disk.page(0));
            case BTRFS -> listenToBtrfs();
            case F2FS -> listenToF2fs();
            case VFAT -> listenToFat();
        }
    }

    private void listenToWriteback(WritebackSettings host) throws IOException {
        tracer.listen(
                "",
                event -> {
                    TrackedFile file = DeviceIds.writebackOf(event).equals(device.writeback())
                            ? files.at(event.number("ino="), event.nanos())
                            : null;
                    if (file != null) {
                        sink.accept(new Activity.Dirtied(event.nanos(), file, tasks.programOf(event)));
                    }
                },
                "writeback/writeback_dirty_folio");
        tracer.listen(
                device.writebackFilter(),
                event -> {
                    if (event.word("reason=").equals("sync")) {
                        syncedAll(event);
                    }
                },
                "writeback/writeback_queue");
        Set<Integer> flushers = new HashSet<>();
        tracer.listen(
                device.writebackFilter(),
                event -> {
                    if (host.mayBeEarly(event.word("reason="))) {
                        flushers.add(event.task());
                    }
                },
                "writeback/writeback_start");
        tracer.listen(device.writebackFilter(), event -> flushers.remove(event.task()), "writeback/writeback_written");
        Bio.listen(tracer, bio -> {
            if (flushers.contains(bio.event().task()) && bio.device().equals(device.number())) {
                sink.accept(new Activity.WrittenBack(bio.event().nanos(), bio.page(), bio.pages()));
            }
        });
    }

    private void listenToExt4() throws IOException {
        // Every extent that ext4 uses passes through its cache of them.
        for (String name : List.of("ext4/ext4_es_insert_extent", "ext4/ext4_es_cache_extent")) {
            tracer.listen(
                    device.deviceFilter(),
                    event -> {
                        if (event.word("status ").matches("[WU].*")) {
                            mapped(event, "ino ", event.number("["), event.number("mapped "), event.number("/"));
                        }
                    },
                    name);
        }
    }

    private void listenToXfs(ByteBuffer superblock) throws IOException {
        for (String name : List.of("xfs/xfs_iext_insert", "xfs/xfs_bmap_post_update")) {
            tracer.listen(
                    device.deviceFilter(),
                    event -> {
                        long block = event.number("startblock ");
                        if (block > 0 && block < XFS_UNALLOCATED) {
                            long page = FilesystemLayout.xfsPage(superblock, block);
                            mapped(event, "ino ", event.number("fileoff "), page, event.number("fsbcount "));
                        }
                    },
                    name);
        }
    }

    private void listenToBtrfs() throws IOException {
        listenToBtrfs(
                event -> mapped(
                        event,
                        "ino=",
                        event.number("file_offset=") / PAGE_BYTES,
                        event.number("start=") / PAGE_BYTES,
                        event.number("disk_len=") / PAGE_BYTES),
                "btrfs/btrfs_ordered_extent_add");
    }

    /** Its events name the filesystem by its UUID, which the kernel cannot filter on. */
    private void listenToBtrfs(Consumer<TraceEvent> listener, String... names) throws IOException {
        tracer.listen(
                "",
                event -> {
                    if (event.text().startsWith(device.uuid())) {
                        listener.accept(event);
                    }
                },
                names);
    }

    private void listenToF2fs() throws IOException {
        // The first is a write to a new address, and the second one in place.
        for (String how : List.of("write", "bio")) {
            tracer.listen(
                    device.deviceFilter(),
                    event -> mapped(event, "ino = ", event.number("_index = "), event.number("newaddr = "), 1),
                    "f2fs/f2fs_submit_folio_" + how,
                    "f2fs/f2fs_submit_page_" + how);
        }
        tracer.listen(
                device.deviceFilter() + " && m_may_create != 0 && m_len > 0",
                event -> mapped(
                        event, "ino = ", event.number("offset = "), event.number("blkaddr = "), event.number("len = ")),
                "f2fs/f2fs_map_blocks");
    }

    /**
     * FAT has no tracepoints. A write is the file's whose pages its thread last began to write back, and a file's pages
     * are numbered as they first appear.
     */
    private void listenToFat() throws IOException {
        Map<Integer, TrackedFile> writing = new HashMap<>();
        Map<TrackedFile, LongIntHashMap> filePages = new HashMap<>();
        tracer.listen(
                device.deviceFilter(),
                event -> {
                    writing.put(event.task(), files.at(event.number("ino "), event.nanos()));
                    if (tasks.programOf(event) != null) {
                        synced(event, "ino ");
                    }
                },
                "writeback/sb_mark_inode_writeback");
        tracer.listen(
                device.writebackFilter(),
                event -> writing.put(event.task(), files.at(event.number("ino="), event.nanos())),
                "writeback/writeback_single_inode_start");
        tracer.listen(
                device.writebackFilter(),
                event -> writing.remove(event.task()),
                "writeback/writeback_write_inode_start");
        Bio.listen(tracer, bio -> {
            TrackedFile file = writing.get(bio.event().task());
            for (long page = bio.page();
                    bio.device().equals(device.number()) && page < bio.page() + bio.pages();
                    page++) {
                long filePage = 0;
                if (file != null) {
                    LongIntHashMap pages = filePages.computeIfAbsent(file, first -> new LongIntHashMap());
                    pages.putIfAbsent(page, pages.size());
                    filePage = pages.get(page);
                }
                sink.accept(new Activity.Mapped(bio.event().nanos(), file, filePage, page, 1));
            }
        });
    }

    private void mapped(TraceEvent event, String inodeLabel, long filePage, long page, long pages) {
        TrackedFile file = files.at(event.number(inodeLabel), event.nanos());
        sink.accept(new Activity.Mapped(event.nanos(), file, filePage, page, pages));
    }

    private void synced(Syncs.Sync sync) {
        String inodeLabel = sync.inodeLabel();
        if (sync.onScratch() && inodeLabel != null) {
            synced(sync.event(), inodeLabel);
        } else if (sync.onScratch()) {
            syncedAll(sync.event());
        }
    }

    private void synced(TraceEvent event, String inodeLabel) {
        TrackedFile file = files.at(event.number(inodeLabel), event.nanos());
        sink.accept(new Activity.Synced(event.nanos(), file, tasks.programOf(event)));
    }

    /** Another process's sync of all disks is none of the command's doing. */
    private void syncedAll(TraceEvent event) {
        if (tasks.programOf(event) != null) {
            sink.accept(new Activity.Synced(event.nanos(), null, null));
        }
    }
}
