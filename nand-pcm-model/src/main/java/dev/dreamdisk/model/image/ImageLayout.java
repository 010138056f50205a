package dev.dreamdisk.model.image;

import java.util.List;

/**
 * Where each area of an image starts. All start on 4 KiB.
 *
 * <pre>
 *  0              16K       24K
 *  | superblocks | anchors | directory | table | journal | PCM data | NAND |
 * </pre>
 *
 * @param regionWords the length of each region of the table
 */
public record ImageLayout(List<Long> regionWords, long journalBytes, long pcmBytes, long nandBytes) {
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
        return align(pcmOffset() + pcmBytes);
    }

    public long fileBytes() {
        return align(nandOffset() + nandBytes);
    }

    private static long align(long offset) {
        return (offset + ALIGNMENT_BYTES - 1) / ALIGNMENT_BYTES * ALIGNMENT_BYTES;
    }
}
