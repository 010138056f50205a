package dev.dreamdisk.hfsl.space;

import dev.dreamdisk.hfsl.settings.DeviceSettings;
import dev.dreamdisk.hfsl.settings.DriveSpec;
import java.util.Arrays;

/**
 * The open blocks. A lane holds at most one, and each stream has a lane on every channel, numbered {@code stream *
 * channels + channel}. The drive sets room aside for four open blocks a channel. A policy may have many more streams,
 * so they get lanes by their share of the programs, and lose them when they fall idle.
 */
final class OpenBlocks {
    static final int NONE = -1;

    /** A stream is idle after this share of a drive has been written without it. */
    private static final double IDLE_DRIVES = 0.25;

    private final Blocks blocks;
    private final int channels;
    private final int wordlinesPerBlock;
    private final boolean rationed;
    private final int providedFor;
    private final long idleWrites;

    /**
     * The streams' counts of programs are halved after this many. It must span several blocks, or each GC victim would
     * widen a stream.
     */
    private final int window;

    /** By lane, the next wordline of its open block. */
    private final int[] next;

    private final int[] width = new int[StreamIds.COUNT];
    private final int[] programs = new int[StreamIds.COUNT];
    private final long[] usedAt = new long[StreamIds.COUNT];
    private int allPrograms;
    private int open;

    OpenBlocks(DriveSpec spec, Blocks blocks) {
        this.blocks = blocks;
        channels = spec.geometry().channels();
        wordlinesPerBlock = spec.geometry().wordlinesPerBlock();
        rationed = DeviceSettings.policyStreams(spec.settings()) > 0;
        providedFor = DeviceSettings.streams(spec.settings()) * channels;
        idleWrites = (long) (IDLE_DRIVES * spec.grid().pages());
        window = 2 * DeviceSettings.STREAMS * channels * wordlinesPerBlock;
        next = new int[StreamIds.COUNT * channels];
        Arrays.fill(next, NONE);
    }

    /** The lane's next wordline, or {@link #NONE} if it has no open block. */
    int next(int lane) {
        return next[lane];
    }

    void open(int lane, int wordline) {
        next[lane] = wordline;
        width[lane / channels]++;
        open++;
    }

    /** Empties a lane, and returns the wordline that would have been next. */
    int close(int lane) {
        int wordline = next[lane];
        next[lane] = NONE;
        width[lane / channels]--;
        open--;
        return wordline;
    }

    /** Takes the lane's next wordline for a stream, which need not be its own. */
    int take(int lane, int stream) {
        if (rationed && isShared(stream)) {
            countProgram(stream);
        }
        return (next[lane] + 1) % wordlinesPerBlock == 0 ? close(lane) : next[lane]++;
    }

    /** Whether the stream is busy enough for one more lane. With a quarter of the programs it has every channel. */
    boolean mayWiden(int stream) {
        return !rationed
                || !isShared(stream)
                || (long) width[stream] * allPrograms <= (long) DeviceSettings.STREAMS * channels * programs[stream];
    }

    /**
     * Whether the stream may open another block. Dead pages in open blocks cannot be collected, so those must leave GC
     * most of the spare room.
     */
    boolean mayOpenBlock(int stream) {
        return stream == StreamIds.CACHE
                || open - width[StreamIds.CACHE] < providedFor + Math.max(0, blocks.spareLeft()) / 2;
    }

    /** A lane on the channel whose block this stream should finish for it, or {@link #NONE}. */
    int abandoned(int stream, int channel) {
        for (int other = 0; stream != StreamIds.CACHE && other < StreamIds.COUNT; other++) {
            if (next[other * channels + channel] != NONE && isIdle(other)) {
                return other * channels + channel;
            }
        }
        return NONE;
    }

    /** The first lane with an open block outside the SLC cache, or {@link #NONE}. */
    int anyOpen() {
        for (int lane = 0; lane < next.length; lane++) {
            if (next[lane] != NONE && lane / channels != StreamIds.CACHE) {
                return lane;
            }
        }
        return NONE;
    }

    private boolean isIdle(int stream) {
        return rationed
                ? isShared(stream) && blocks.ages().writes() - usedAt[stream] > idleWrites
                : stream >= StreamIds.POLICY;
    }

    private static boolean isShared(int stream) {
        return stream != StreamIds.MAP && stream != StreamIds.CACHE;
    }

    private void countProgram(int stream) {
        usedAt[stream] = blocks.ages().writes();
        programs[stream]++;
        if (++allPrograms == window) {
            allPrograms /= 2;
            Arrays.setAll(programs, each -> programs[each] / 2);
        }
    }
}
