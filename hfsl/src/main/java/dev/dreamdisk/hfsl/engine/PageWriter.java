package dev.dreamdisk.hfsl.engine;

import dev.dreamdisk.hfsl.api.DataClass;
import dev.dreamdisk.hfsl.api.DriveException;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.compress.Compression;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Tally;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Changes one page at a time, and evicts from PCM to keep room in it. Owned by the HFSL thread. */
final class PageWriter {
    private final Config config;
    private final PageMap map;
    private final PcmTier pcm;
    private final Assembler assembler;
    private final Collector collector;
    private final PageReader reader;
    private final PagePacker packer;
    private final Committer committer;
    private final Tally tally;

    /** The last eighth of PCM is for freed sectors, which wait for a sync. */
    private final int highWaterSectors;

    private final byte[] buffer;
    private final StoredPage preparedPage = new StoredPage();

    PageWriter(
            Config config,
            PageMap map,
            PcmTier pcm,
            Assembler assembler,
            Collector collector,
            PageReader reader,
            PagePacker packer,
            Committer committer,
            Tally tally) {
        this.config = config;
        this.map = map;
        this.pcm = pcm;
        this.assembler = assembler;
        this.collector = collector;
        this.reader = reader;
        this.packer = packer;
        this.committer = committer;
        this.tally = tally;
        highWaterSectors = config.geometry.pcmSectors() / 8 * 7;
        buffer = new byte[config.pageBytes];
        preparedPage.array = new byte[config.pageBytes];
    }

    /** Writes the request's share of a page, which is the page's bytes from {@code from} up to {@code to}. */
    void write(WriteRequest request, int page, int from, int to) throws IOException {
        keepRoomInPcm();
        long entry = map.get(page);
        boolean longCold = MapEntry.state(entry) == MapEntry.NAND
                && config.pcmMode == Config.PcmMode.ADAPTIVE
                && map.writes(entry) == 0;
        if (Router.toPcm(config, page, request.length, to - from, request.hint, request.fua, longCold)) {
            toPcm(request, page, from, to);
        } else {
            toNand(request, page, from, to);
        }
        committer.settle();
    }

    void trim(int page) throws IOException {
        assembler.kill(assembler.find(page));
        pcm.release(page);
        map.clear(page);
        committer.settle();
    }

    void requireWritable() throws DriveException {
        require(!collector.isWornOut());
    }

    private void toPcm(WriteRequest request, int page, int from, int to) throws IOException {
        int mask = Config.sectors(from, to);
        int slot = assembler.find(page);
        if (mask != config.allSectors) {
            assembler.save(slot);
        }
        merge(request, page, from, to, cutSectors(from, to));
        map.noteWrite(page);
        pcm.write(page, mask, buffer);
        tally.add(Counter.PCM_SECTORS_WRITTEN, Integer.bitCount(mask));
        boolean whole = mask == config.allSectors || pcm.mask(page) == config.allSectors;
        if (whole || assembler.role(slot) != Assembler.Role.MOVED) {
            assembler.kill(slot);
        }
        if (whole) {
            map.unplace(page, MapEntry.NONE);
        }
    }

    private void toNand(WriteRequest request, int page, int from, int to) throws IOException {
        require(collector.makeRoom());
        boolean whole = to - from == config.pageBytes;
        int lost = whole
                ? 0
                : merge(request, page, from, to, config.allSectors & ~Config.sectors(from, to) | cutSectors(from, to));
        map.noteWrite(page);
        DataClass data =
                request.hint == Hint.COLD && config.separation ? DataClass.COLD : map.classify(page, DataClass.COLD);
        Compression compression = config.compressionOf(data);
        ByteBuffer prepared = request.prepared;
        StoredPage stored;
        if (!whole) {
            tally.add(Counter.PAGE_UPDATES, 1);
            stored = packer.pack(buffer, compression).withLost(lost, reader.lostToDamage());
        } else if (prepared != null && WritePreparer.suits(prepared, compression)) {
            stored = WritePreparer.take(
                    prepared,
                    (int) (((long) page << config.pageShift) - request.offset >> config.pageShift),
                    preparedPage);
        } else {
            merge(request, page, from, to, 0);
            stored = packer.pack(buffer, compression);
        }
        assembler.add(data, page, Assembler.Role.UNSAVED, stored);
    }

    /** Lays the new bytes over the {@code kept} sectors of the old page, and returns those that are lost. */
    private int merge(WriteRequest request, int page, int from, int to, int kept) throws IOException {
        int lost = kept == 0 ? 0 : reader.load(page, kept, buffer);
        if ((lost & cutSectors(from, to)) != 0) {
            throw reader.lossOf(page, lost & cutSectors(from, to));
        }
        ByteBuffer data = request.data;
        if (data != null) {
            data.get(
                    data.position() + (int) (((long) page << config.pageShift) + from - request.offset),
                    buffer,
                    from,
                    to - from);
        } else if (packer.hasData()) {
            Arrays.fill(buffer, from, to, (byte) 0);
        }
        return lost;
    }

    /** The sectors that the range covers only in part. */
    private static int cutSectors(int from, int to) {
        return (from % Config.SECTOR_BYTES == 0 ? 0 : 1 << from / Config.SECTOR_BYTES)
                | (to % Config.SECTOR_BYTES == 0 ? 0 : 1 << to / Config.SECTOR_BYTES);
    }

    /** Every unsaved page and the next one must fit, since a commit cannot wait for NAND, which may be worn out. */
    private void keepRoomInPcm() throws IOException {
        requireWritable();
        while (pcm.usedSectors() + (assembler.unsavedPages() + 1) * config.sectorsPerPage > highWaterSectors) {
            require(collector.makeRoom());
            int page = pcm.coldestPage();
            if (page >= 0) {
                evict(page);
            } else if (!assembler.programAll()) {
                return;
            }
        }
    }

    private void evict(int page) throws IOException {
        tally.add(Counter.PCM_PAGES_EVICTED, 1);
        tally.add(Counter.PAGE_UPDATES, pcm.mask(page) == config.allSectors ? 0 : 1);
        int lost = reader.load(page, config.allSectors, buffer);
        DataClass data = map.classify(page, DataClass.COLD);
        assembler.add(
                data,
                page,
                Assembler.Role.EVICTED,
                packer.pack(buffer, config.compressionOf(data)).withLost(lost, reader.lostToDamage()));
    }

    private static void require(boolean hasRoom) throws DriveException {
        if (!hasRoom) {
            throw new DriveException(
                    DriveException.Reason.READ_ONLY,
                    "the drive has worn out and is read-only; copy the data off, or set retire=off to run on");
        }
    }
}
