package dev.dreamdisk.tools.harness;

import dev.dreamdisk.hfsl.layout.DiskLayout;
import dev.dreamdisk.hfsl.layout.Structure;
import dev.dreamdisk.tools.scratch.Filesystem;
import dev.dreamdisk.tools.trace.TraceOperation;
import dev.dreamdisk.tools.trace.TraceRequest;
import dev.dreamdisk.tools.watch.FileEvent;
import dev.dreamdisk.tools.watch.RecordedRun;
import dev.dreamdisk.tools.watch.Recording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Makes up runs, request by request, each a millisecond after the last. */
public final class Runs {
    /** A journal of 256 pages, past every page that is written. */
    private static final DiskLayout LAYOUT = new DiskLayout(List.of(new DiskLayout.Volume(
            "ext4", 0, 1L << 50, List.of(new DiskLayout.Area(1L << 49, (1L << 49) + (1 << 20), Structure.JOURNAL)))));

    private final Recording recording = new Recording();
    private final Set<String> left = new HashSet<>();
    private final List<FileEvent> events = new ArrayList<>();
    private long nanos;
    private int endedAt = Integer.MAX_VALUE;

    /** One page of a file that is there at the end. */
    public Runs write(String file, int filePage, int page) {
        left.add(file);
        return writeDeleted(file, filePage, page);
    }

    public Runs writeDeleted(String file, int filePage, int page) {
        write(Recording.UNKNOWN, page);
        recording.attribute(recording.size() - 1, file, filePage);
        return this;
    }

    /** So many pages of the journal, in one request. */
    public Runs commit(int page, int pages) {
        TraceRequest request = new TraceRequest();
        request.operation = TraceOperation.WRITE;
        request.offsetBytes = 4096L * page;
        request.lengthBytes = 4096L * pages;
        request.setStoredCount(pages);
        Arrays.fill(request.storedBytes, (short) 2048);
        recording.add(request, nanos += 1_000_000);
        IntStream.range(recording.size() - pages, recording.size())
                .forEach(entry -> recording.attribute(entry, Recording.JOURNAL));
        return this;
    }

    /** It compresses to half. */
    public Runs write(int owner, int page) {
        TraceRequest request = new TraceRequest();
        request.operation = TraceOperation.WRITE;
        request.offsetBytes = 4096L * page;
        request.lengthBytes = 4096;
        request.setStoredCount(1);
        request.storedBytes[0] = 2048;
        recording.add(request, nanos += 1_000_000);
        recording.attribute(recording.size() - 1, owner);
        return this;
    }

    public Runs sync(String file, String program) {
        events.add(new FileEvent((double) nanos * 1e-9 + 1e-4, FileEvent.Kind.SYNC, file, program));
        return this;
    }

    public Runs change(String file, String program) {
        events.add(new FileEvent((double) nanos * 1e-9 + 1e-4, FileEvent.Kind.CHANGE, file, program));
        return this;
    }

    public Runs pause(int seconds) {
        nanos += seconds * 1_000_000_000L;
        return this;
    }

    /** What follows is the closing sync's. */
    public Runs end() {
        endedAt = recording.size();
        return this;
    }

    public Runs after(double seconds) {
        nanos += (long) (seconds * 1e9);
        return this;
    }

    public Runs flush() {
        recording.add(new TraceRequest(), nanos += 1_000_000);
        return this;
    }

    public RecordedRun on(Filesystem filesystem, String... mountOptions) {
        return new RecordedRun(
                filesystem,
                recording,
                (double) nanos * 1e-9,
                LAYOUT,
                left,
                new RecordedRun.End(0, false, Math.min(endedAt, recording.size())),
                events,
                List.of(mountOptions));
    }

    public RecordedRun onExt4() {
        return on(Filesystem.EXT4);
    }
}
