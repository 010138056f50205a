package dev.dreamdisk.hfsl.settings;

/** The values of {@code metadata}. */
enum MetadataMode {
    /** The layout of a filesystem is read from the drive, and PCM keeps its metadata. */
    AUTO,
    /** Every address is alike. */
    OFF
}
