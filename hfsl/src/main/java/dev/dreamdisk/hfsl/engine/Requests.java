package dev.dreamdisk.hfsl.engine;

import com.carrotsearch.hppc.IntArrayList;
import dev.dreamdisk.hfsl.api.Hint;
import dev.dreamdisk.hfsl.stats.Counter;
import dev.dreamdisk.hfsl.stats.Tally;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Cuts the host's requests into pages, and counts and times them. Owned by the HFSL thread. */
final class Requests {
    private final Engine engine;
    private final Config config;
    private final Tally tally;
    private final WriteRequest write = new WriteRequest();
    private final byte[] buffer;
    private final IntArrayList weakWordlines = new IntArrayList();

    Requests(Engine engine) {
        this.engine = engine;
        config = engine.config;
        tally = engine.tally;
        buffer = new byte[config.pageBytes];
    }

    /** Fills {@code into} from its position on, and leaves that where it is. */
    void read(long offset, long length, @Nullable ByteBuffer into, @Nullable ByteBuffer unfinished) throws IOException {
        tally.add(Counter.HOST_READS, 1);
        weakWordlines.elementsCount = 0;
        for (long at = offset; at < offset + length; ) {
            int page = (int) (at >> config.pageShift);
            int from = (int) at & config.pageBytes - 1;
            int bytes = (int) Math.min(config.pageBytes - from, offset + length - at);
            int lost = engine.reader.load(page, Config.sectors(from, from + bytes), buffer, unfinished != null);
            if (lost != 0) {
                throw engine.reader.lossOf(page, lost);
            }
            StoredPage packed = engine.reader.leftPacked();
            if (unfinished != null) {
                ReadFinisher.list(unfinished, (int) (at - offset >> config.pageShift), packed);
            }
            if (into != null && packed != null) {
                into.put(into.position() + (int) (at - offset), packed.array, packed.offset, packed.bytes);
            } else if (into != null) {
                into.put(into.position() + (int) (at - offset), buffer, from, bytes);
            }
            if (engine.reader.weakWordline() >= 0) {
                weakWordlines.add(engine.reader.weakWordline());
            }
            if (config.writeMostly) {
                engine.map.noteRead(page);
            }
            at += bytes;
        }
        tally.add(Counter.HOST_BYTES_READ, length);
        engine.timeline.end(false);
    }

    boolean foundWeakWordlines() {
        return !weakWordlines.isEmpty() && !engine.collector.isWornOut();
    }

    /** Rewrites what the last read found near the ECC's limit. */
    void refresh() throws IOException {
        for (int index = 0; index < weakWordlines.size(); index++) {
            engine.collector.refresh(weakWordlines.get(index));
        }
        engine.collector.programWaiting();
        engine.committer.commit();
    }

    void write(
            long offset, long length, @Nullable ByteBuffer data, @Nullable ByteBuffer prepared, Hint hint, boolean fua)
            throws IOException {
        write.set(offset, length, data, prepared, hint, fua);
        for (long at = offset; at < offset + length; ) {
            int from = (int) at & config.pageBytes - 1;
            int bytes = (int) Math.min(config.pageBytes - from, offset + length - at);
            engine.writer.write(write, (int) (at >> config.pageShift), from, from + bytes);
            tally.add(Counter.HOST_BYTES_WRITTEN, bytes);
            at += bytes;
        }
        tally.add(Counter.HOST_WRITES, 1);
        engine.timeline.end(true);
        engine.history.sampleIfDue(engine.scheduler.nowSeconds());
    }

    /** Whole pages are unmapped. Zeros for part of a page go to PCM, unless that is off. */
    void zero(long offset, long length) throws IOException {
        engine.writer.requireWritable();
        int endPage = (int) (offset + length + config.pageBytes - 1 >> config.pageShift);
        for (int page = engine.map.nextUsed((int) (offset >> config.pageShift), endPage);
                page < endPage;
                page = engine.map.nextUsed(page + 1, endPage)) {
            long start = (long) page << config.pageShift;
            int from = (int) Math.max(0, offset - start);
            int to = (int) Math.min(config.pageBytes, offset + length - start);
            if (to - from == config.pageBytes) {
                engine.writer.trim(page);
            } else {
                engine.writer.write(
                        write.set(start + from, to - from, null, null, Hint.METADATA, false), page, from, to);
            }
        }
        tally.add(Counter.HOST_TRIMS, 1);
    }

    boolean isHole(long offset) {
        return engine.map.get((int) (offset >> config.pageShift)) == 0;
    }

    long extentBytes(long offset, long maxBytes) {
        int page = (int) (offset >> config.pageShift);
        int endPage = (int) (offset + maxBytes + config.pageBytes - 1 >> config.pageShift);
        if (isHole(offset)) {
            page = engine.map.nextUsed(page, endPage);
        } else {
            while (page < endPage && engine.map.get(page) != 0) {
                page++;
            }
        }
        return Math.min(maxBytes, ((long) page << config.pageShift) - offset);
    }
}
