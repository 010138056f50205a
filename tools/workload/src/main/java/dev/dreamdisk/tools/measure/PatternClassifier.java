package dev.dreamdisk.tools.measure;

import com.carrotsearch.hppc.IntHashSet;
import com.carrotsearch.hppc.IntIntHashMap;
import dev.dreamdisk.hfsl.settings.Setting;
import dev.dreamdisk.hfsl.settings.Settings;
import dev.dreamdisk.tools.scratch.Filesystem;
import dev.dreamdisk.tools.watch.RecordedRun;
import dev.dreamdisk.tools.watch.Recording;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The {@link RewritePattern} of each write of a run, and its place among the pages of that pattern. Looping the addresses as they
 * are would keep a log in one spot, and make random writes repeat their order. Immutable.
 */
final class PatternClassifier {
    /** What is assumed of later runs. The last two give the bounds of the first. */
    enum Assumption {
        AS_SEEN,
        ALL_IN_PLACE,
        ALL_APPENDED
    }

    /** A file has its size once it has been written this far. */
    private static final double NEARLY_WHOLE = 0.9;

    /** A page that one run wrote more often than this is a busy one. */
    private static final int FEW_WRITES = 4;

    /** The holes that a file of no more pages leaves are too few to matter. */
    private static final int FEW_PAGES = 256;

    /** SMALL_VOLUME_SEGMENTS in Linux: on a volume of no more, F2FS rewrites a file's data in place. */
    private static final long F2FS_SMALL_VOLUME_BYTES = 16L << 30;

    private final boolean smallF2fs;
    private final boolean pcmKeepsMetadata;
    private final RewritePattern[] patterns;
    private final int[] places;
    private final Map<RewritePattern, Long> pages = new EnumMap<>(RewritePattern.class);

    /** What the writes to one file show. */
    private static final class FileWrites {
        private int pages;
        private int writes;
        private int writesOnceWhole;
        private boolean whole;

        /** Where each of its pages was first written. */
        private final IntIntHashMap firstAddresses = new IntIntHashMap();

        private int writesElsewhere;

        /** The file's place among the randomly rewritten pages, or -1 if it has none yet. */
        private long base = -1;

        boolean isRewritten() {
            return 2 * writesOnceWhole > writes;
        }

        /** False for a file that is deleted and made again, whose pages then lie at new addresses. */
        boolean keepsItsBlocks() {
            return 10 * writesElsewhere < writes;
        }
    }

    PatternClassifier(RecordedRun run, Settings drive, Assumption assumption) {
        smallF2fs = run.filesystem() == Filesystem.F2FS && drive.bytes(Setting.SIZE) <= F2FS_SMALL_VOLUME_BYTES;
        pcmKeepsMetadata = drive.prefersPcmForMetadata();
        Recording recording = run.recording();
        patterns = new RewritePattern[recording.size()];
        places = new int[recording.size()];
        int[] writes = IntStream.range(0, recording.size())
                .filter(entry -> !recording.isFlush(entry))
                .toArray();
        FileWrites[] files = survey(recording, writes);
        IntIntHashMap counts = new IntIntHashMap();
        IntStream.of(writes).forEach(entry -> counts.addTo(recording.page(entry), 1));
        for (int entry : writes) {
            patterns[entry] = patternOf(run, assumption, entry, files, counts.get(recording.page(entry)));
            if (patterns[entry] == RewritePattern.RANDOM) {
                FileWrites file = files[recording.owner(entry)];
                if (file.base < 0) {
                    file.base = pages.merge(RewritePattern.RANDOM, (long) file.pages, Long::sum) - file.pages;
                }
                places[entry] = (int) (file.base + recording.filePage(entry));
            }
        }
        int[] staying = IntStream.of(writes)
                .filter(entry -> patterns[entry] == RewritePattern.IN_PLACE)
                .toArray();
        IntHashSet distinct = new IntHashSet();
        IntStream.of(staying).forEach(entry -> distinct.add(recording.page(entry)));
        int[] ranked = IntStream.of(distinct.toArray()).sorted().toArray();
        IntStream.of(staying).forEach(entry -> places[entry] = Arrays.binarySearch(ranked, recording.page(entry)));
        pages.put(RewritePattern.IN_PLACE, (long) ranked.length);
    }

    boolean agreesWith(PatternClassifier other) {
        return Arrays.equals(patterns, other.patterns);
    }

    RewritePattern of(int entry) {
        return patterns[entry];
    }

    /** The place of a page that stays or is rewritten at random. Those that move on are placed as they are played. */
    int place(int entry) {
        return places[entry];
    }

    /** The number of distinct pages that stay, or that the randomly rewritten files have. */
    long pages(RewritePattern pattern) {
        return pages.getOrDefault(pattern, 0L);
    }

    private RewritePattern patternOf(
            RecordedRun run, Assumption assumption, int entry, FileWrites[] files, int timesWritten) {
        int owner = run.recording().owner(entry);
        if (assumption == Assumption.ALL_IN_PLACE) {
            return RewritePattern.IN_PLACE;
        }
        if (owner == Recording.JOURNAL) {
            return RewritePattern.CIRCULAR;
        }
        if (pcmKeepsMetadata && run.structureOf(entry).isMetadata()) {
            return RewritePattern.IN_PLACE;
        }
        // Its nodes, and files that are made anew, still go to the end of F2FS's logs.
        boolean rewrittenInPlace = smallF2fs && owner >= 0 && files[owner].keepsItsBlocks() && survives(run, owner);
        if (run.filesystem().copiesOnWrite() && !rewrittenInPlace) {
            // The copies of a rewritten file's pages fill the holes that others left, which lie at random.
            boolean rewritten = owner >= 0 && files[owner].isRewritten() && files[owner].pages > FEW_PAGES;
            return assumption == Assumption.AS_SEEN && rewritten ? RewritePattern.RANDOM : RewritePattern.APPEND;
        }
        if (owner == Recording.METADATA) {
            return RewritePattern.IN_PLACE;
        }
        if (assumption == Assumption.ALL_APPENDED) {
            return RewritePattern.APPEND;
        }
        if (owner == Recording.UNKNOWN || !survives(run, owner)) {
            return RewritePattern.IN_PLACE;
        }
        FileWrites file = files[owner];
        return !file.isRewritten()
                ? RewritePattern.APPEND
                : file.keepsItsBlocks() && timesWritten <= FEW_WRITES ? RewritePattern.RANDOM : RewritePattern.IN_PLACE;
    }

    private static boolean survives(RecordedRun run, int file) {
        return run.survivingFiles().contains(run.recording().files().get(file));
    }

    private static FileWrites[] survey(Recording recording, int[] writes) {
        FileWrites[] files =
                Stream.generate(FileWrites::new).limit(recording.files().size()).toArray(FileWrites[]::new);
        int[] owned = IntStream.of(writes)
                .filter(entry -> recording.owner(entry) >= 0)
                .toArray();
        for (int entry : owned) {
            FileWrites file = files[recording.owner(entry)];
            file.pages = Math.max(file.pages, recording.filePage(entry) + 1);
        }
        for (int entry : owned) {
            FileWrites file = files[recording.owner(entry)];
            file.writes++;
            file.writesOnceWhole += file.whole ? 1 : 0;
            file.whole |= recording.filePage(entry) + 1 >= NEARLY_WHOLE * file.pages;
            file.firstAddresses.putIfAbsent(recording.filePage(entry), recording.page(entry));
            file.writesElsewhere += file.firstAddresses.get(recording.filePage(entry)) == recording.page(entry) ? 0 : 1;
        }
        return files;
    }
}
