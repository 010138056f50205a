package dev.dreamdisk.model.image;

import java.util.List;

/**
 * Where each area of an image starts. All start on 4 KiB.
 *
 * <pre>
 *  0              16K       24K
 *  | superblocks | anchors | directory | table | journal | PCM | NAND | healed sectors | PCM's slack | NAND's slack |
 * </pre>
 *
 * @param regionWords the length of each region of the table
 */
public record ImageLayout(List<Long> regionWords, long journalBytes, Extents pcm, Extents nand, long healedBytes) {
    /** The extents that a medium fills, and how many more it has as slack. */
    public record Extents(int bytes, int count, int slack) {
        public static final Extents NONE = new Extents(0, 0, 0);
    }

    public static final int CHUNK_SECTORS = 8;
    public static final int CHUNK_BYTES = CHUNK_SECTORS * SectorIo.BYTES;
    public static final int CHUNK_WORDS = CHUNK_SECTORS * SectorIo.WORDS;

    private static final int ALIGNMENT_BYTES = 4096;

    public static long anchorOffset(int copy) {
        return 2L * Superblock.COPY_BYTES + (long) copy * ALIGNMENT_BYTES;
    }

    /** Each region starts on a chunk. */
    public int firstChunk(int region) {
        long chunks = 0;
        for (long words : regionWords.subList(0, region)) {
            chunks += (words + CHUNK_WORDS - 1) / CHUNK_WORDS;
        }
        return Math.toIntExact(chunks);
    }

    public int chunks() {
        return firstChunk(regionWords.size());
    }

    public long directoryOffset() {
        return anchorOffset(2);
    }

    /** The directory has one bit for each chunk. */
    public int directorySectors() {
        return chunks() / (SectorIo.WORDS * Long.SIZE) + 1;
    }

    public long tableOffset() {
        return align(directoryOffset() + (long) directorySectors() * SectorIo.BYTES);
    }

    public long journalOffset() {
        return tableOffset() + (long) chunks() * CHUNK_BYTES;
    }

    public long pcmOffset() {
        return align(journalOffset() + journalBytes);
    }

    public long nandOffset() {
        return align(pcmOffset() + (long) pcm.count * pcm.bytes);
    }

    /** The file may end here until a writer has given it its slack. */
    public long healedOffset() {
        return align(nandOffset() + (long) nand.count * nand.bytes);
    }

    public ExtentArea pcmArea() {
        return new ExtentArea(pcm.bytes, pcmOffset(), pcm.count, align(healedOffset() + healedBytes), pcm.slack);
    }

    public ExtentArea nandArea() {
        long slackOffset = align(pcmArea().slackOffset() + (long) pcm.slack * pcm.bytes);
        return new ExtentArea(nand.bytes, nandOffset(), nand.count, slackOffset, nand.slack);
    }

    public long fileBytes() {
        return align(nandArea().slackOffset() + (long) nand.slack * nand.bytes);
    }

    private static long align(long offset) {
        return (offset + ALIGNMENT_BYTES - 1) / ALIGNMENT_BYTES * ALIGNMENT_BYTES;
    }
}
