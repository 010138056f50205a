package dev.dreamdisk.model.device;

import dev.dreamdisk.dream.wordline.Cells;
import dev.dreamdisk.dream.wordline.WordlineCodec;
import dev.dreamdisk.dream.wordline.WordlineShape;
import dev.dreamdisk.model.bch.BchCode;
import dev.dreamdisk.model.store.DataWriter;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One wordline on its way between content and the image: coding, parity and decoding. A codeword holds 1 KiB; see
 * {@link Geometry#codewordsSpanPages}.
 */
final class WordlineCells {
    private static final int CODEWORD_WORDS = Geometry.CODEWORD_BYTES / Long.BYTES;

    private final Geometry geometry;
    private final DataWriter image;
    private final BlockExtents extents;
    private final int parityBytes;
    private final WordlineCodec codec;
    private final Cells cells;
    private final byte[] metadata;
    private final WordlineHeader header;
    private final StoredCells stored;
    private final long[] codeword = new long[CODEWORD_WORDS];
    private @Nullable BchCode bch;
    /** Whether {@link #cells} has all cells of the wordline that was last loaded. */
    private boolean whole;

    WordlineCells(Geometry geometry, BlockExtents extents) {
        this.extents = extents;
        this.geometry = geometry;
        image = extents.image();
        parityBytes = geometry.codewords() * geometry.parityBytesPerCodeword();
        codec = new WordlineCodec(geometry.shape());
        cells = new Cells(geometry.shape());
        metadata = new byte[geometry.wordlineBytes() + WordlineShape.SLACK_BYTES];
        header = new WordlineHeader(metadata);
        stored = new StoredCells(geometry, image);
    }

    /** The cells that were last stored, or {@linkplain #loadWhole loaded whole}. */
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
            copyCodeword(index, true);
            bch().encode(codeword, metadata, parityOffset(content, index));
        }
        codec.encodeOob(metadata, metadataBytes, key, cycle, cells);
        long offset = extents.addressOf(wordline);
        for (int page = 0; page < geometry.planes(); page++) {
            image.write(offset + (long) page * geometry.shape().planeWords() * Long.BYTES, cells.plane(page));
        }
        // The SLC area is soon rewritten, often before any sync.
        if ((wordline + 1) % geometry.wordlinesPerBlock() == 0 && !geometry.isInCache(wordline)) {
            image.startWriteback();
        }
    }

    /**
     * Decodes the records of a wordline's pages. False if they are not those of this program. Without {@code
     * withParity}, cells are fetched only as they are needed.
     */
    boolean load(int wordline, WordlineContent content, boolean withParity, long key, long cycle) throws IOException {
        stored.moveTo(extents.addressOf(wordline));
        whole = false;
        int metadataBytes;
        if (withParity) {
            loadWhole();
            metadataBytes = codec.decodeOob(cells, key, cycle, metadata);
        } else {
            metadataBytes = codec.decodeOob(stored, key, cycle, parityBytes, metadata) - parityBytes;
        }
        content.coding(codec.coding());
        return header.read(metadataBytes, codec.payloadBytes(), key, content);
    }

    void loadWhole() throws IOException {
        for (int page = 0; page < geometry.planes() && !whole; page++) {
            reload(page);
        }
        whole = true;
    }

    /** Gives a page's cells the bits that the image has. */
    void reload(int page) throws IOException {
        stored.read(page, 0, cells.plane(page), 0, geometry.shape().planeWords());
    }

    /** Runs the BCH decoder over the codewords in {@code [from, to)}. False if one has too many errors. */
    boolean correct(WordlineContent content, int from, int to) {
        for (int index = from; index < to; index++) {
            copyCodeword(index, true);
            if (bch().correct(codeword, metadata, parityOffset(content, index)) < 0) {
                return false;
            }
            copyCodeword(index, false);
        }
        return true;
    }

    void decode(WordlineContent content, int slot, long key, long cycle) throws IOException {
        int from = content.offset(slot);
        if (whole) {
            codec.decodeUser(cells, key, cycle, from, from + content.bytes(slot), content.payload());
        } else {
            codec.decodeUser(stored, key, cycle, from, from + content.bytes(slot), content.payload());
        }
    }

    private void copyCodeword(int index, boolean fromCells) {
        int parts = geometry.codewordsSpanPages() ? 2 : 1;
        int partWords = CODEWORD_WORDS / parts;
        int userWords = geometry.shape().userWords();
        int at = index * partWords % userWords;
        for (int part = 0; part < parts; part++) {
            long[] plane = cells.plane(index * partWords / userWords + part);
            if (fromCells) {
                System.arraycopy(plane, at, codeword, part * partWords, partWords);
            } else {
                System.arraycopy(codeword, part * partWords, plane, at, partWords);
            }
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
