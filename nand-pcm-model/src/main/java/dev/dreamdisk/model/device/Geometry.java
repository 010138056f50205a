package dev.dreamdisk.model.device;

import dev.dreamdisk.dream.wordline.WordlineShape;

/**
 * The device's dimensions. Block {@code b} is on channel {@code b % channels}.
 *
 * @param cacheBlocks run at one bit a cell; they are numbered on from {@code blocks}, which leaves them out
 * @param unitBytes what one slot of a wordline holds before compression: a page, or a part of one
 */
public record Geometry(
        WordlineShape shape,
        int unitBytes,
        int wordlinesPerBlock,
        int blocks,
        int channels,
        int pcmSectors,
        int pcmChannels,
        int eccBits,
        int cacheBlocks) {
    public static final int SECTOR_BYTES = 512;
    public static final int CODEWORD_BYTES = 1024;
    public static final int MAX_BLOCKS = 1 << 21;

    /** The most units that a wordline can name. */
    public static final int MAX_SLOTS = 64;

    private static final int MAX_WHOLE_PAGE_SLOTS = 16;

    public int planes() {
        return shape.planes();
    }

    public int sectorsPerUnit() {
        return unitBytes / SECTOR_BYTES;
    }

    /** The units that fill a wordline without compression. */
    public int plainSlots() {
        return shape.payloadBytes() / unitBytes;
    }

    /** The page that holds a slot of a plain wordline. Past the last, they are slots that dense packing added. */
    public int pageOf(int slot) {
        return Math.min(planes() - 1, slot * unitBytes / shape.pageBytes());
    }

    /** The length of a list of counts by level. SLC's has MLC's four places, as its JSON does. */
    public int countedLevels() {
        return Math.max(4, shape.map().levels());
    }

    /** The mask with a bit for each page of a wordline. */
    public int allPages() {
        return (1 << planes()) - 1;
    }

    /** MLC's level codes spread each bit over both pages, so there a codeword is a run of cells. Elsewhere it is in one page. */
    public boolean codewordsSpanPages() {
        return planes() == 2;
    }

    public int blockOf(int wordline) {
        return wordline / wordlinesPerBlock;
    }

    public int channelOf(int wordline) {
        return blockOf(wordline) % channels;
    }

    public int wordlines() {
        return blocks * wordlinesPerBlock;
    }

    public int allBlocks() {
        return blocks + cacheBlocks;
    }

    public int allWordlines() {
        return allBlocks() * wordlinesPerBlock;
    }

    public boolean isInCache(int wordline) {
        return wordline >= wordlines();
    }

    /** What the cache's wordlines are like. */
    public Geometry atOneBit() {
        WordlineShape slc = new WordlineShape(shape.pageBytes(), 1, shape.oobBytes());
        return new Geometry(
                slc, unitBytes, wordlinesPerBlock, blocks, channels, pcmSectors, pcmChannels, eccBits, cacheBlocks);
    }

    /** The bytes that a wordline's cells take in the image. */
    public int wordlineBytes() {
        return planes() * (shape.pageBytes() + shape.oobBytes());
    }

    public int codewords() {
        return shape.payloadBytes() / CODEWORD_BYTES;
    }

    public int parityBytesPerCodeword() {
        return (14 * eccBits + 7) / 8;
    }

    /** The metadata of a wordline with this many units: its header, then its parity. */
    public int metadataBytes(int slots) {
        return WordlineHeader.bytes(slots) + codewords() * parityBytesPerCodeword();
    }

    /** The most units that a wordline may hold, if its out-of-band cells have room for their records. */
    public static int slotLimit(long pageBytes, long unitBytes) {
        return unitBytes < pageBytes ? MAX_SLOTS : MAX_WHOLE_PAGE_SLOTS;
    }

    /** The most units whose records fit the out-of-band cells beside the parity, but never fewer than fill it. */
    public int maxSlots() {
        int slots = slotLimit(shape.pageBytes(), unitBytes);
        while (slots > plainSlots() && metadataBytes(slots) > shape.maxMetadataBytes()) {
            slots--;
        }
        return slots;
    }
}
