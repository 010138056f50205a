package dev.dreamdisk.hfsl.policy;

import dev.dreamdisk.hfsl.api.Hint;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts pages into groups by how they have been rewritten: the mean time between their writes, and whether the last such
 * time was short, usual or long for them. Times are in drives written. It takes 3 bytes a page, allocated as pages are
 * met.
 */
final class RewriteClassifier {
    static final int UNKNOWN = -1;
    static final int BYTES = 3;

    /**
     * The levels of the mean time between writes: three to every two doublings, from about 1/160 of a drive to 4
     * drives.
     */
    private static final int LEVELS = 15;

    private static final int TRENDS = 3;

    private static final int SHORT = 0;
    private static final int USUAL = 1;
    private static final int LONG = 2;
    private static final int NEW = LEVELS * TRENDS;
    private static final int HINTED_COLD = NEW + 1;
    static final int GROUPS = HINTED_COLD + 1;

    /** A mean is kept as its logarithm, in 256 steps from 2^-14. */
    private static final int STEPS_PER_DOUBLING = 12;

    private static final int STEP_OF_ONE = 14 * STEPS_PER_DOUBLING;
    private static final int STEPS_PER_LEVEL = 8;
    private static final int LEVEL_OF_ONE = 11;
    private static final double[] MEANS = IntStream.range(0, 256)
            .mapToDouble(step -> Math.pow(2, (double) (step - STEP_OF_ONE) / STEPS_PER_DOUBLING))
            .toArray();

    /** The mean covers about this many of the latest intervals. */
    private static final int MEMORY = 8;

    /** Pages that are written in one run tend to die together, so they stay together unless they differ by more. */
    private static final int LEVELS_IN_A_RUN = 2;

    private static final int GROUP = 0;
    private static final int MEAN = 1;
    private static final int COUNT = 2;
    private static final int CHUNK_PAGES = 4096;

    private final byte[] @Nullable [] chunks;
    private int lastPage = -2;
    private int lastGroup;

    RewriteClassifier(int pages) {
        chunks = new byte[pages / CHUNK_PAGES + 1][];
    }

    /** The time between writes to expect of a group before any of it has been seen to die. */
    static double usualInterval(int group) {
        return switch (group) {
            case NEW -> 2;
            case HINTED_COLD -> 16;
            default -> MEANS[STEP_OF_ONE + (group / TRENDS - LEVEL_OF_ONE) * STEPS_PER_LEVEL + STEPS_PER_LEVEL / 2];
        };
    }

    int groupOf(int page) {
        return get(page, GROUP) - 1;
    }

    /** Gives the page its new group. {@code interval} is negative if it holds no data. */
    int noteWrite(int page, double interval, Hint hint) {
        int group = interval >= 0 ? addInterval(page, interval) : get(page, COUNT) > 0 ? groupFor(page, USUAL) : NEW;
        if (hint == Hint.COLD) {
            group = HINTED_COLD;
        } else if (page == lastPage + 1
                && lastGroup != HINTED_COLD
                && Math.abs(group / TRENDS - lastGroup / TRENDS) <= LEVELS_IN_A_RUN) {
            group = lastGroup;
        }
        lastPage = page;
        lastGroup = group;
        set(page, GROUP, group + 1);
        return group;
    }

    /** Gives a group to a page of which only the age is known, as after a restart. */
    int adopt(int page, double age) {
        int group = addInterval(page, age);
        set(page, GROUP, group + 1);
        return group;
    }

    /** Counts the life that a trim ends. The page keeps its mean, since what is written there next is often alike. */
    void noteTrim(int page, double age) {
        addInterval(page, age);
        set(page, GROUP, UNKNOWN + 1);
    }

    private int addInterval(int page, double interval) {
        int count = Math.min(MEMORY, get(page, COUNT) + 1);
        double before = MEANS[get(page, MEAN)];
        double mean = count == 1 ? interval : before + (interval - before) / count;
        double steps = Math.log(mean) * (STEPS_PER_DOUBLING / Math.log(2));
        int step = (int) Math.max(0, Math.min(MEANS.length - 1, STEP_OF_ONE + Math.rint(steps)));
        set(page, COUNT, count);
        set(page, MEAN, step);
        return groupFor(page, interval < mean / 3 ? SHORT : interval < 2 * mean ? USUAL : LONG);
    }

    private int groupFor(int page, int trend) {
        int step = get(page, MEAN);
        int level =
                Math.max(0, Math.min(LEVELS - 1, LEVEL_OF_ONE + Math.floorDiv(step - STEP_OF_ONE, STEPS_PER_LEVEL)));
        return level * TRENDS + trend;
    }

    private int get(int page, int field) {
        byte[] chunk = chunks[page / CHUNK_PAGES];
        return chunk == null ? 0 : Byte.toUnsignedInt(chunk[page % CHUNK_PAGES * BYTES + field]);
    }

    private void set(int page, int field, int value) {
        byte[] chunk = chunks[page / CHUNK_PAGES];
        if (chunk == null) {
            chunk = new byte[CHUNK_PAGES * BYTES];
            chunks[page / CHUNK_PAGES] = chunk;
        }
        chunk[page % CHUNK_PAGES * BYTES + field] = (byte) value;
    }
}
