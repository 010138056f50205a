package dev.dreamdisk.dream.wordline;

import org.jspecify.annotations.Nullable;

/** How a wordline's bits are turned into cell levels. */
public enum Coding {
    /** A conventional drive: every cell holds scrambled bits, used or not. */
    PLAIN(0),
    /** The best conventional layout: each cell holds 0, 1 or 2 bits by itself. */
    DREAM1(1),
    DREAM2(2),
    DREAM4(3),
    DREAM8(4),
    /** The DREAM paper's baseline: two pages laid from opposite ends of their planes. */
    BDC(5),
    /** A distribution matcher that comes close to the least possible damage. */
    SHAPED(6);

    private static final Coding[] ALL = values();

    private final int id;

    Coding(int id) {
        this.id = id;
    }

    /** The number that stands for this coding in an image. */
    public int id() {
        return id;
    }

    /** Whether cells with this many bits take it. Only MLC has level codes; above it, dream1 is laid out as plain is. */
    public boolean suits(int planes) {
        return this == PLAIN || planes == 2 || (this == DREAM1 && planes > 2);
    }

    /** The coding with this {@link #id}, or null if there is none. */
    public static @Nullable Coding ofId(int id) {
        for (Coding coding : ALL) {
            if (coding.id == id) {
                return coding;
            }
        }
        return null;
    }
}
