package dev.dreamdisk.hfsl.stats;

/**
 * The lifetime counters. An id is the counter's place in the image, so it never changes. Ids 1132 to 1163 are for those that
 * format 3 adds, and start at zero on an older image.
 */
public enum Counter {
    HOST_READS(0, "host", "reads", "Read requests"),
    HOST_WRITES(1, "host", "writes", "Write requests"),
    HOST_TRIMS(2, "host", "trims", "Trim and zero requests"),
    HOST_FLUSHES(3, "host", "flushes", "Flushes"),
    HOST_BYTES_READ(4, "host", "bytes_read", "Bytes read by the host"),
    HOST_BYTES_WRITTEN(5, "host", "bytes_written", "Bytes written by the host"),
    JOURNAL_BYTES(1141, "filesystem", "journal_bytes", "Bytes written to a filesystem's journal"),
    METADATA_BYTES(1142, "filesystem", "metadata_bytes", "Bytes written to a filesystem's tables and headers"),
    DATA_BYTES(1143, "filesystem", "data_bytes", "Bytes written to the rest of a filesystem"),
    PAGES_WRITTEN(6, "nand", "pages_written", "Logical pages written to NAND, GC copies included"),
    PAGES_READ(7, "nand", "pages_read", "Logical pages read from NAND"),
    PAGE_UPDATES(8, "nand", "page_updates", "Partial-page writes to NAND, each a read-modify-write"),
    WORDLINES_PROGRAMMED(9, "nand", "wordlines_programmed", "Wordlines programmed, outside the SLC cache"),
    ERASES(10, "nand", "erases", "Block erases, outside the SLC cache"),
    RETIRED_BLOCKS(11, "nand", "retired_blocks", "Blocks retired"),
    BYTES_STORED(12, "nand", "bytes_stored", "Bytes of the pages written, after compression"),
    GC_PAGES(13, "nand", "gc_pages", "Pages moved by garbage collection"),
    LEVELING_PAGES(14, "nand", "leveling_pages", "Pages moved by static wear levelling or out of retired blocks"),
    REFRESHED_PAGES(15, "nand", "refreshed_pages", "Pages rewritten because their errors neared the limit"),
    PCM_SECTORS_WRITTEN(16, "pcm", "sectors_written", "Sectors of data written to PCM"),
    PCM_SECTORS_READ(17, "pcm", "sectors_read", "Sectors of data read from PCM"),
    PCM_SECTORS_STAGED(18, "pcm", "sectors_staged", "Sectors written to PCM while their wordline was half filled"),
    PCM_PAGES_EVICTED(19, "pcm", "pages_evicted", "Pages evicted from PCM to NAND"),
    RAW_BITS(20, "errors", "raw_bits", "Raw bit errors met by reads"),
    CORRECTED_BITS(21, "errors", "corrected_bits", "Raw bit errors corrected"),
    UNCORRECTABLE(22, "errors", "uncorrectable", "Pages that the ECC could not correct"),
    BITS_READ(23, "errors", "bits_read", "Bits that reads passed through the ECC"),
    PAGE_SENSES(24, "errors", "page_senses", "NAND page reads, not counting retries"),
    RETRY_STEPS(25, "errors", "retry_steps", "Steps of read retry"),
    SOFT_READS(26, "errors", "soft_reads", "Page reads that needed soft decoding"),
    BYTES_PROGRAMMED(27, "nand", "bytes_programmed", "Every byte of every NAND page programmed"),
    PADDING_BYTES(28, "nand", "padding_bytes", "Bytes programmed to fill up a page or wordline"),
    FOLDED_BYTES(29, "nand", "folded_bytes", "Bytes programmed to empty the SLC cache"),
    MAP_BYTES(30, "nand", "map_bytes", "Bytes programmed for the map"),
    GC_BYTES(31, "nand", "gc_bytes", "Bytes programmed for garbage collection, wear levelling and refresh"),
    MERGE_BYTES(1140, "nand", "merge_bytes", "Bytes programmed to close allocation units"),
    MAP_READS(32, "nand", "map_reads", "Pages of the map read from NAND"),
    FOLDED_PAGES(33, "nand", "folded_pages", "Pages moved out of the SLC cache"),
    SLC_BYTES(34, "slc", "bytes_programmed", "Bytes programmed in the SLC cache"),
    SLC_ERASES(35, "slc", "erases", "Block erases in the SLC cache"),
    DISPATCHES(36, "timing", "dispatches", "Batches of commands sent to the device"),
    INJECTED(46, "errors", "injected", "Requests failed or corrupted by injected faults, and power cuts");

    private final int id;
    private final String group;
    private final String key;
    private final String label;

    Counter(int id, String group, String key, String label) {
        this.id = id;
        this.group = group;
        this.key = key;
        this.label = label;
    }

    public int id() {
        return id;
    }

    /** The JSON object that holds it. */
    public String group() {
        return group;
    }

    public String key() {
        return key;
    }

    public String label() {
        return label;
    }
}
