package dev.dreamdisk.model.device;

import dev.dreamdisk.dream.wordline.Cells;
import dev.dreamdisk.dream.wordline.WordlineCodec;
import dev.dreamdisk.dream.wordline.WordlineShape;
import dev.dreamdisk.model.bch.BchCode;
import dev.dreamdisk.model.store.DataWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.LongBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One wordline on its way between content and the image: coding, parity and decoding. A codeword is a run of user
 * cells that holds 1 KiB, in all their planes. Owned by the HFSL thread.
 */
final class WordlineCells {
    private static final int CODEWORD_WORDS = Geometry.CODEWORD_BYTES / Long.BYTES;

    private final Geometry geometry;
    private final DataWriter image;
    private final WordlineCodec codec;
    private final Cells cells;
    private final byte[] metadata;
    private final WordlineHeader header;
    private final ByteBuffer bytes;
    private final LongBuffer words;
    private final long[] codeword = new long[CODEWORD_WORDS];
    private @Nullable BchCode bch;
    private boolean decodedBefore;

    WordlineCells(Geometry geometry, DataWriter image) {
        this.geometry = geometry;
        this.image = image;
        codec = new WordlineCodec(geometry.shape());
        cells = new Cells(geometry.shape());
        metadata = new byte[geometry.wordlineBytes() + WordlineShape.SLACK_BYTES];
        header = new WordlineHeader(metadata);
        bytes = ByteBuffer.allocateDirect(geometry.wordlineBytes()).order(ByteOrder.LITTLE_ENDIAN);
        words = bytes.asLongBuffer();
    }

    Cells cells() {
        return cells;
    }

    WordlineCodec codec() {
        return codec;
    }

    boolean hasRealParity() {
        return header.realParity();
    }

    void store(int wordline, WordlineContent content, boolean realParity, long key, long cycle) throws IOException {
        codec.encodeUser(
                content.coding(), content.payload(), content.payloadBytes(), content.bytes(0), key, cycle, cells);
        header.write(content, realParity, key);
        int metadataBytes = geometry.metadataBytes(content.slots());
        // Scrambling turns these zeros into the pseudo-random filler of ecc=threshold.
        Arrays.fill(metadata, WordlineHeader.bytes(content.slots()), metadataBytes, (byte) 0);
        for (int index = 0; realParity && index < geometry.codewords(); index++) {
            gather(index);
            bch().encode(codeword, metadata, parityOffset(content, index));
        }
        codec.encodeOob(metadata, metadataBytes, key, cycle, cells);
        long offset = (long) wordline * geometry.wordlineBytes();
        image.write(offset, cells.lsb());
        image.write(offset + (long) cells.lsb().length * Long.BYTES, cells.msb());
    }

    /** Reads the cells and decodes the records of the pages. False if they are not those of this program. */
    boolean load(int wordline, WordlineContent content, long key, long cycle) throws IOException {
        image.read((long) wordline * geometry.wordlineBytes(), bytes.clear());
        words.get(0, cells.lsb()).get(cells.lsb().length, cells.msb());
        decodedBefore = false;
        int metadataBytes = codec.decodeOob(cells, key, cycle, metadata);
        content.coding(codec.coding());
        return header.read(metadataBytes, codec.payloadBytes(), key, content);
    }

    /** Runs the BCH decoder over the cells. False if a codeword has too many errors. */
    boolean correct(WordlineContent content) {
        int planeWords = CODEWORD_WORDS / geometry.planes();
        for (int index = 0; index < geometry.codewords(); index++) {
            gather(index);
            if (bch().correct(codeword, metadata, parityOffset(content, index)) < 0) {
                return false;
            }
            System.arraycopy(codeword, 0, cells.lsb(), index * planeWords, planeWords);
            if (geometry.planes() == 2) {
                System.arraycopy(codeword, planeWords, cells.msb(), index * planeWords, planeWords);
            }
        }
        return true;
    }

    void decode(WordlineContent content, int slot, long key, long cycle) {
        int from = content.offset(slot);
        if (decodedBefore) {
            codec.decodeMore(key, cycle, from, from + content.bytes(slot), content.payload());
        } else {
            codec.decodeUser(cells, key, cycle, from, from + content.bytes(slot), content.payload());
        }
        decodedBefore = true;
    }

    private void gather(int index) {
        int planeWords = CODEWORD_WORDS / geometry.planes();
        System.arraycopy(cells.lsb(), index * planeWords, codeword, 0, planeWords);
        if (geometry.planes() == 2) {
            System.arraycopy(cells.msb(), index * planeWords, codeword, planeWords, planeWords);
        }
    }

    private int parityOffset(WordlineContent content, int index) {
        return WordlineHeader.bytes(content.slots()) + index * geometry.parityBytesPerCodeword();
    }

    private BchCode bch() {
        if (bch == null) {
            bch = new BchCode(CODEWORD_WORDS, geometry.eccBits());
        }
        return bch;
    }
}
