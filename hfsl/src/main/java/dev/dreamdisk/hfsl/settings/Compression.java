package dev.dreamdisk.hfsl.settings;

import org.jspecify.annotations.Nullable;

/** The ways to compress a page. The ordinal is stored in images, so new ones go last. */
public enum Compression {
    NONE,
    LZ4,
    ZSTD;

    private static final Compression[] ALL = values();

    @SuppressWarnings("EnumOrdinal")
    public int id() {
        return ordinal();
    }

    public static @Nullable Compression ofId(int id) {
        return id >= 0 && id < ALL.length ? ALL[id] : null;
    }
}
