package dev.dreamdisk.model.device;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32C;

/**
 * The start of a wordline's metadata, little-endian. The parity follows it.
 *
 * <pre>
 *   0  CRC32C of the rest of the header, XOR the low half of the scrambler key
 *   4  slots (1 byte)
 *   5  flags (1 byte): 1 = the parity is real BCH
 *   6  per slot: tag (4), bytes (2), format (1), checksum (4), lost sectors (4)
 * </pre>
 */
final class WordlineHeader {
    private static final int SLOTS_OFFSET = 4;
    private static final int FLAGS_OFFSET = 5;
    private static final int FIRST_SLOT_OFFSET = 6;
    private static final int SLOT_BYTES = 15;
    private static final int REAL_PARITY = 1;

    private final ByteBuffer metadata;
    private final CRC32C crc = new CRC32C();

    WordlineHeader(byte[] metadata) {
        this.metadata = ByteBuffer.wrap(metadata).order(ByteOrder.LITTLE_ENDIAN);
    }

    static int bytes(int slots) {
        return FIRST_SLOT_OFFSET + slots * SLOT_BYTES;
    }

    void write(WordlineContent content, boolean realParity, long key) {
        metadata.position(SLOTS_OFFSET).put((byte) content.slots()).put((byte) (realParity ? REAL_PARITY : 0));
        for (int slot = 0; slot < content.slots(); slot++) {
            metadata.putInt(content.tag(slot))
                    .putShort((short) content.bytes(slot))
                    .put((byte) content.format(slot));
            metadata.putInt(content.checksum(slot)).putInt(content.lostSectors(slot));
        }
        metadata.putInt(0, checksum(content.slots(), key));
    }

    /** Fills in the records of {@code content}, and says whether the header was whole. */
    boolean read(int metadataBytes, int payloadBytes, long key, WordlineContent content) {
        content.clear();
        int slots = metadata.get(SLOTS_OFFSET);
        if (slots < 1
                || slots > Geometry.MAX_SLOTS
                || bytes(slots) > metadataBytes
                || metadata.getInt(0) != checksum(slots, key)) {
            return false;
        }
        metadata.position(FIRST_SLOT_OFFSET);
        for (int slot = 0; slot < slots; slot++) {
            content.add(
                    metadata.getInt(),
                    Short.toUnsignedInt(metadata.getShort()),
                    metadata.get(),
                    metadata.getInt(),
                    metadata.getInt());
        }
        return content.payloadBytes() <= payloadBytes;
    }

    boolean realParity() {
        return (metadata.get(FLAGS_OFFSET) & REAL_PARITY) != 0;
    }

    private int checksum(int slots, long key) {
        crc.reset();
        crc.update(metadata.array(), SLOTS_OFFSET, bytes(slots) - SLOTS_OFFSET);
        return (int) (crc.getValue() ^ key);
    }
}
