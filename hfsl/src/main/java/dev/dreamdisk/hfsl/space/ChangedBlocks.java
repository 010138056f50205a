package dev.dreamdisk.hfsl.space;

import java.util.function.IntConsumer;

/** The blocks that were noted since they were last taken, each once. */
final class ChangedBlocks {
    private final boolean[] isNoted;
    private final int[] noted;
    private int size;

    ChangedBlocks(int blocks) {
        isNoted = new boolean[blocks];
        noted = new int[blocks];
    }

    void note(int block) {
        if (!isNoted[block]) {
            isNoted[block] = true;
            noted[size++] = block;
        }
    }

    void take(IntConsumer taker) {
        while (size > 0) {
            int block = noted[--size];
            isNoted[block] = false;
            taker.accept(block);
        }
    }
}
