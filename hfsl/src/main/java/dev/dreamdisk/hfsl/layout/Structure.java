package dev.dreamdisk.hfsl.layout;

import java.util.Locale;
import java.util.stream.Stream;

/** What a filesystem keeps at an address. */
public enum Structure {
    /** Outside every filesystem that is known. */
    UNKNOWN,
    /** Files and free space, and the metadata that has no fixed place, such as directories. */
    DATA,
    JOURNAL,
    SUPERBLOCK,
    GROUP_DESCRIPTORS,
    BITMAP,
    INODE_TABLE,
    GROUP_HEADERS,
    CHECKPOINT,
    SEGMENT_TABLE,
    NODE_TABLE,
    SEGMENT_SUMMARIES,
    RESERVED_SECTORS,
    ALLOCATION_TABLE,
    ROOT_DIRECTORY,
    /** Metadata of which no more is known, such as what the writer says is. */
    OTHER_METADATA;

    /** Whether it is the filesystem's own. A journal is. */
    public boolean isMetadata() {
        return this != UNKNOWN && this != DATA;
    }

    /** A key that is not known is that of {@link #OTHER_METADATA}. */
    public static Structure ofKey(String key) {
        return Stream.of(values())
                .filter(structure -> structure.key().equals(key))
                .findFirst()
                .orElse(OTHER_METADATA);
    }

    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
