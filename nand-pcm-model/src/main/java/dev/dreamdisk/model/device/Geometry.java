package dev.dreamdisk.model.device;

import dev.dreamdisk.dream.wordline.WordlineShape;

/** The device's dimensions. Block {@code b} is on channel {@code b % channels}. */
public record Geometry(
        WordlineShape shape,
        int wordlinesPerBlock,
        int blocks,
        int channels,
        int pcmSectors,
        int pcmChannels,
        int eccBits) {
    public static final int SECTOR_BYTES = 512;
    public static final int CODEWORD_BYTES = 1024;
    public static final int MAX_BLOCKS = 1 << 21;

    /** The most pages that a wordline can name. */
    public static final int MAX_SLOTS = 16;

    public int pageBytes() {
        return shape.pageBytes();
    }

    public int planes() {
        return shape.planes();
    }

    public int sectorsPerPage() {
        return pageBytes() / SECTOR_BYTES;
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

    /** The bytes that a wordline's cells take in the image. */
    public int wordlineBytes() {
        return planes() * (pageBytes() + shape.oobBytes());
    }

    public int codewords() {
        return shape.payloadBytes() / CODEWORD_BYTES;
    }

    public int parityBytesPerCodeword() {
        return (14 * eccBits + 7) / 8;
    }

    /** The metadata of a wordline with this many pages: its header, then its parity. */
    public int metadataBytes(int slots) {
        return WordlineHeader.bytes(slots) + codewords() * parityBytesPerCodeword();
    }

    /** The most pages whose records fit the out-of-band cells beside the parity, but never fewer than the planes. */
    public int maxSlots() {
        int slots = MAX_SLOTS;
        while (slots > planes() && metadataBytes(slots) > shape.maxMetadataBytes()) {
            slots--;
        }
        return slots;
    }
}
